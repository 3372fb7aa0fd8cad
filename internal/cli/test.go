package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/internal/gateway/cases"
	"github.com/gatespec/gatespec/internal/report"
)

type testFlags struct {
	stageFlags
	path, format string
}

func (a *app) testCommand() *cobra.Command {
	f := testFlags{format: "text"}
	command := &cobra.Command{
		Use:   "test FILE CASES",
		Short: "Check requests against expected answers",
		Long: `Run a file of cases through a definition, with no network. The cases run in
order, and the exit status is 1 if one fails. A file looks like this:

  cases:
    - name: reads an order
      request: {method: GET, path: /orders/7, origin: https://app.example.com}
      backend: {status: 200, json: {id: 7}}
      expect:
        status: 200
        json: {id: 7}
        backendRequest: {method: GET, path: /orders/7}`,
		Example: "  gatespec test api.yaml cases.yaml --format junit -o report.xml",
		Args:    arguments(2, 2),
		RunE: func(command *cobra.Command, args []string) error {
			if err := oneFromStdin(args...); err != nil {
				return err
			}
			return a.test(command.Context(), args[0], args[1], &f)
		},
	}
	f.addStageFlags(command)
	addOutputPath(command, &f.path)
	addChoice(command, &f.format, "format", "the form of the report", "text", "junit")
	return command
}

func (a *app) test(ctx context.Context, definition, casesPath string, f *testFlags) error {
	name, data, err := a.readText(casesPath)
	if err != nil {
		return err
	}
	file, err := cases.Parse(name, data)
	if err != nil {
		return err
	}
	g, err := a.loadAndDeploy(definition, &f.stageFlags, file.Options)
	if err != nil {
		return err
	}
	suite, failed := report.Suite{Name: name}, 0
	var text []byte
	for _, c := range file.Cases {
		result := report.Case{Name: c.Name, ClassName: name}
		if differences := c.Run(ctx, g); len(differences) > 0 {
			failed++
			result.Failure = &report.Failure{Message: differences[0], Type: "difference", Text: strings.Join(differences, "\n")}
			text = fmt.Appendln(text, report.Printable(fmt.Sprintf("%s: FAIL %s", c.Position, c.Name)))
			for _, difference := range differences {
				text = fmt.Appendln(text, " ", report.Printable(difference))
			}
		} else {
			text = fmt.Appendln(text, "ok", report.Printable(c.Name))
		}
		suite.Cases = append(suite.Cases, result)
	}
	if f.format == "junit" {
		if text, err = report.JUnit([]report.Suite{suite}); err != nil {
			return err
		}
	}
	if err := a.write(f.path, text); err != nil {
		return err
	}
	a.say("%d passed, %d failed", len(file.Cases)-failed, failed)
	if failed > 0 {
		return errReported
	}
	return nil
}
