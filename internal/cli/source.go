package cli

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/internal/config"
	"github.com/gatespec/gatespec/internal/files"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
)

// source holds the flags that say how to read and expand a definition.
type source struct {
	load   openapi.Options
	expand transform.Options
	config *config.Config

	configPath               string
	vars, varFiles, overlays []string
	// flagsOnly is the source before any file was merged in.
	flagsOnly *source
}

// addLoadFlags suits a command that does not expand.
func (s *source) addLoadFlags(command *cobra.Command) {
	addChoice(command, &s.load.Target, "target", "the kind of API (default: detected)", "rest", "http")
	command.Flags().StringArrayVar(&s.load.Roots, "root", nil, "also let $ref and includes read from this `FOLDER` (repeatable)")
	command.Flags().StringVar(&s.configPath, "config", "", "read settings from this `FILE` (default: the nearest .gatespec.yaml)")
	command.PreRunE = func(*cobra.Command, []string) error { return s.configure() }
}

// addStepFlags adds expand's flags but those of CORS, whose names mean other things when a request is sent.
func (s *source) addStepFlags(command *cobra.Command) {
	s.addLoadFlags(command)
	flags := command.Flags()
	flags.StringArrayVar(&s.vars, "var", nil, "fill ${NAME} with a value, given as `NAME=VALUE` (repeatable)")
	flags.StringArrayVar(&s.varFiles, "var-file", nil, "read variables from this YAML, JSON or NAME=VALUE `FILE` (repeatable)")
	flags.BoolVar(&s.expand.StrictVars, "strict-vars", false, "fail on a ${NAME} that has no value")
	flags.StringArrayVar(&s.overlays, "overlay", nil, "apply this OpenAPI Overlay `FILE` (repeatable)")
	flags.BoolVar(&s.expand.Adapt, "adapt", false, "rewrite what API Gateway refuses or drops into what it takes")
	flags.BoolVar(&s.expand.CORS.Enable, "cors", false, "act as if the root had cors: true")
	command.PreRunE = func(*cobra.Command, []string) error { return s.prepare(command) }
}

// prepare reads the configuration, variables and overlays. It can run again, when they have changed.
func (s *source) prepare(command *cobra.Command) error {
	if s.flagsOnly == nil {
		given := *s
		s.flagsOnly = &given
	}
	s.load, s.expand, s.overlays = s.flagsOnly.load, s.flagsOnly.expand, s.flagsOnly.overlays
	if err := s.configure(); err != nil {
		return err
	}
	s.mergeConfig(command.Flags().Changed)
	for _, path := range s.settingsFiles() {
		// A pipe can be read only once.
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			data, _ := files.Read(path) // reported when it is read for its content
			(&app{stderr: command.ErrOrStderr()}).warnOfGuess(path, data)
		}
	}
	return s.readStepFiles()
}

// settingsFiles lists the files that prepare read.
func (s *source) settingsFiles() []string {
	return slices.Concat([]string{s.configPath}, s.config.VarFiles, s.varFiles, s.overlays)
}

func (s *source) addFlags(command *cobra.Command) {
	s.addStepFlags(command)
	addCORSFlags(command, &s.expand.CORS)
}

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

// mergeConfig fills in from the configuration what the flags left open.
func (s *source) mergeConfig(given func(flag string) bool) {
	c, options := s.config, &s.expand
	s.overlays = slices.Concat(c.Overlays, s.overlays)
	options.StrictVars = options.StrictVars || c.StrictVars && !given("strict-vars")
	options.Adapt = options.Adapt || c.Adapt && !given("adapt")
	if given("cors") && !options.CORS.Enable {
		return
	}
	own := &options.CORS
	own.Enable = own.Enable || c.CORS.Enable
	own.Credentials = own.Credentials || c.CORS.Credentials && !given("credentials")
	own.MaxAge = cmp.Or(own.MaxAge, c.CORS.MaxAge)
	for list, configured := range map[*[]string][]string{
		&own.Origins: c.CORS.Origins, &own.Methods: c.CORS.Methods, &own.Headers: c.CORS.Headers, &own.ExposeHeaders: c.CORS.ExposeHeaders,
	} {
		if *list == nil {
			*list = configured
		}
	}
}

// readStepFiles loads variables and overlays. Of two values for a name, the later wins.
func (s *source) readStepFiles() error {
	vars := map[string]string{}
	load := func(paths []string) error {
		for _, path := range paths {
			more, err := transform.LoadVars(path)
			if err != nil {
				return err
			}
			maps.Copy(vars, more)
		}
		return nil
	}
	if err := load(s.config.VarFiles); err != nil {
		return err
	}
	maps.Copy(vars, s.config.Vars)
	if err := load(s.varFiles); err != nil {
		return err
	}
	given, err := readParams("var", "=", s.vars)
	if err != nil {
		return err
	}
	for _, v := range given {
		vars[v.Name] = v.Value
	}
	s.expand.Vars, s.expand.Overlays = vars, nil
	for _, path := range s.overlays {
		overlay, err := transform.LoadOverlay(path)
		if err != nil {
			return err
		}
		s.expand.Overlays = append(s.expand.Overlays, overlay)
	}
	return nil
}
