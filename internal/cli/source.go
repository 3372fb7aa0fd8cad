package cli

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/internal/config"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
)

// source holds the flags that say how to read and expand a definition.
type source struct {
	load       openapi.Options
	expand     transform.Options
	configPath string
	config     *config.Config
}

func (s *source) addLoadFlags(command *cobra.Command) {
	addChoice(command, &s.load.Target, "target", "the kind of API (default: detected)", "rest", "http")
	command.Flags().StringArrayVar(&s.load.Roots, "root", nil, "also let $ref and includes read from this `FOLDER` (repeatable)")
	command.Flags().StringVar(&s.configPath, "config", "", "read settings from this `FILE` (default: the nearest .gatespec.yaml)")
	command.PreRunE = func(*cobra.Command, []string) error { return s.configure() }
}

func (s *source) addFlags(command *cobra.Command) {
	s.addLoadFlags(command)
	command.Flags().BoolVar(&s.expand.CORS.Enable, "cors", false, "act as if the root had cors: true")
	addCORSFlags(command, &s.expand.CORS)
}

// configure fills in from the configuration file what the flags left open.
func (s *source) configure() (err error) {
	if s.configPath == "" {
		s.configPath = config.Find()
	}
	if s.config, err = config.Load(s.configPath); err != nil {
		return errors.Join(errUsage, err)
	}
	s.load.Target = cmp.Or(s.load.Target, s.config.Target)
	s.load.Roots = append(s.load.Roots, s.config.Roots...)
	return nil
}
