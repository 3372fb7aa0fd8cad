package cli

import (
	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/internal/report"
	"github.com/gatespec/gatespec/validators"
)

func (a *app) validateCommand() *cobra.Command {
	var options validators.Options
	var path string
	format, failOn := "text", validators.Error
	command := &cobra.Command{
		Use:     "validate PATH...",
		Short:   "Report what API Gateway would refuse, ignore or get wrong",
		Example: "  gatespec validate api.yaml\n  gatespec validate api.yaml --format json",
		Args:    arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			var findings []validators.Finding
			for _, arg := range args {
				name, data, err := a.read(arg)
				if err != nil {
					return err
				}
				findings = append(findings, validators.Validate(name, data, options)...)
			}
			result := []byte(styleFor(a.stdout).Text(findings))
			if format == "json" {
				if result, err = report.JSON(findings); err != nil {
					return err
				}
			}
			if err := a.write(path, result); err != nil {
				return err
			}
			a.say("%s: %s", report.Count(len(args), "file"), report.Summary(findings))
			if reaches(findings, failOn) {
				return errReported
			}
			return nil
		},
	}
	addLoadFlags(command, &options.Load)
	addOutputPath(command, &path)
	addChoice(command, &format, "format", "the form of the report", "text", "json")
	addFailOn(command, &failOn, "exit 1 if a finding is this severe")
	return command
}
