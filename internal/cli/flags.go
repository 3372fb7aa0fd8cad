package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/cors"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/vtl"
	"github.com/gatespec/gatespec/validators"
)

// choice is a flag that takes one of a few words.
type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) String() string { return string(*c.value) }

func (c choice[T]) Type() string { return strings.Join(c.words, "|") }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.words, word) {
		return errors.New("use " + suggest.Or(c.words))
	}
	*c.value = T(word)
	return nil
}

func addChoice[T ~string](command *cobra.Command, value *T, name, usage string, words ...string) {
	command.Flags().Var(choice[T]{value, words}, name, usage)
	// This fails only for a flag that does not exist.
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func addFailOn(command *cobra.Command, threshold *validators.Severity, usage string) {
	addChoice(command, threshold, "fail-on", usage, "error", "warning", "info", "never")
}

func addCORSFlags(command *cobra.Command, options *cors.Options) {
	flags := command.Flags()
	flags.StringArrayVar(&options.Origins, "origin", nil, "allow this `ORIGIN`, such as https://app.example.com (repeatable; default: any)")
	flags.StringArrayVar(&options.Methods, "method", nil, "allow this `METHOD` in place of each path's own (repeatable)")
	flags.StringArrayVar(&options.Headers, "header", nil, "also allow the request header `NAME` (repeatable)")
	flags.StringArrayVar(&options.ExposeHeaders, "expose-header", nil, "also let pages read the response header `NAME` (repeatable)")
	flags.BoolVar(&options.Credentials, "credentials", false, "allow cookies and other credentials")
	flags.Func("max-age", "let browsers cache a preflight for this many `SECONDS`", func(text string) error {
		seconds, err := strconv.Atoi(text)
		if options.MaxAge = &seconds; err != nil {
			return errors.New("use a whole number")
		}
		return nil
	})
}

func addStageVarFlag(command *cobra.Command, vars *[]string) {
	command.Flags().StringArrayVar(vars, "stage-var", nil, "a stage variable, as `NAME=VALUE` (repeatable)")
}

// readParams reads arguments that have one of the separators between name and value.
func readParams(flag, separators string, args []string) ([]vtl.Param, error) {
	var params []vtl.Param
	for _, arg := range args {
		at := strings.IndexAny(arg, separators)
		if at < 1 {
			return nil, fmt.Errorf("--%s takes NAME%cVALUE, not %q", flag, separators[0], arg)
		}
		value := arg[at+1:]
		if arg[at] == ':' {
			value = strings.TrimSpace(value)
		}
		params = append(params, vtl.Param{Name: arg[:at], Value: value})
	}
	return params, nil
}
