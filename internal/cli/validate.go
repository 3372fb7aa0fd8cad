package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/spf13/cobra"

	"github.com/gatespec/gatespec/internal/baseline"
	"github.com/gatespec/gatespec/internal/files"
	"github.com/gatespec/gatespec/internal/report"
	"github.com/gatespec/gatespec/validators"
)

// fixRounds bounds --fix, where one fix can uncover the next.
const fixRounds = 5

type validateFlags struct {
	source
	path, format, baseline                string
	failOn                                validators.Severity
	fix, diff, updateBaseline, skipOthers bool
}

func (a *app) validateCommand() *cobra.Command {
	flags := validateFlags{format: "text"}
	command := &cobra.Command{
		Use:   "validate PATH...",
		Short: "Report what API Gateway would refuse, ignore or get wrong",
		Long: `Report what API Gateway would refuse, ignore or get wrong. Each file is judged
as expand would write it, and each finding points at the source line. In a
folder, files that are no definition are skipped.`,
		Example: `  gatespec validate api.yaml
  gatespec validate . --format sarif -o gatespec.sarif
  gatespec validate api.yaml --fix
  gatespec validate . --baseline baseline.json --update-baseline`,
		Args: arguments(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			flags.failOn = cmp.Or(flags.failOn, flags.config.FailOn, validators.Error)
			flags.baseline = cmp.Or(flags.baseline, flags.config.Baseline)
			switch {
			case flags.updateBaseline && flags.baseline == "":
				return errors.New("--update-baseline needs the file named with --baseline")
			case flags.fix && !flags.diff && slices.Contains(args, "-"):
				return errors.New("--fix edits files, so for standard input use --diff")
			case flags.diff && flags.format != "text":
				return errors.New("--diff prints a diff, so it takes no --format")
			}
			return a.validate(args, &flags)
		},
	}
	flags.addFlags(command)
	addOutputPath(command, &flags.path)
	addChoice(command, &flags.format, "format", "the form of the report", "text", "json", "sarif", "github", "junit", "gitlab")
	addFailOn(command, &flags.failOn, "exit 1 if a finding is this severe (default error)")
	command.Flags().BoolVar(&flags.fix, "fix", false, "apply the fixes that have one safe answer, then report what is left")
	command.Flags().BoolVar(&flags.diff, "diff", false, "print what --fix would change as a unified diff, and write nothing")
	command.Flags().StringVar(&flags.baseline, "baseline", "", "leave out the findings recorded in this `FILE`")
	command.Flags().BoolVar(&flags.updateBaseline, "update-baseline", false, "record the current findings in the baseline")
	command.Flags().BoolVar(&flags.skipOthers, "skip-others", false, "skip named files that are no definition, as in a folder")
	return command
}

func (a *app) validate(args []string, flags *validateFlags) error {
	result, err := a.validateAndFix(args, flags)
	if err != nil {
		return err
	}
	for _, name := range result.unfixable {
		if flags.fix || flags.diff {
			a.say("%s: note: --fix does not edit an API that is made of resources; %s", name, convertFirst)
		}
	}
	if flags.baseline != "" {
		if result.findings, err = a.applyBaseline(result, flags); err != nil {
			return err
		}
	}
	text, err := a.formatReport(result, flags)
	if err != nil {
		return err
	}
	if err := a.write(flags.path, text); err != nil {
		return err
	}
	a.say("%s: %s", report.Count(len(result.files), "file"), report.Summary(result.findings))
	if reaches(result.findings, flags.failOn) {
		return errReported
	}
	return nil
}

func (a *app) validateAndFix(args []string, flags *validateFlags) (batch, error) {
	for round := 0; ; round++ {
		result, err := a.validateAll(args, &flags.source, flags.skipOthers)
		if err != nil {
			return batch{}, err
		}
		result.findings = flags.config.Apply(result.findings)
		if at := slices.IndexFunc(result.findings, func(f validators.Finding) bool { return f.File == "" }); at >= 0 {
			a.show(result.findings[at : at+1])
			return batch{}, errors.New("a flag's value is wrong")
		}
		if !flags.fix || flags.diff || round == fixRounds {
			return result, nil
		}
		fixed, err := validators.Fix(result.findings)
		if err != nil || len(fixed) == 0 {
			return result, err
		}
		for _, file := range fixed {
			if err := files.Write(file.Name, file.Data); err != nil {
				return batch{}, err
			}
			a.say("%s: fixed %s", file.Name, report.Count(file.Fixed, "finding"))
		}
	}
}

func (a *app) applyBaseline(result batch, flags *validateFlags) ([]validators.Finding, error) {
	checked := slices.Concat(result.files, result.parts)
	accepted, err := baseline.Load(flags.baseline)
	switch missing := errors.Is(err, fs.ErrNotExist); {
	case missing && flags.updateBaseline:
		accepted = baseline.New(flags.baseline)
	case missing:
		return nil, fmt.Errorf("%w; make it with --update-baseline", err)
	case err != nil:
		return nil, errors.Join(errUsage, err)
	}
	// A file that cannot be parsed is not checked at all, so that is never accepted.
	unparsed := func(f validators.Finding) bool { return f.Rule == "syntax" || f.Rule == "no-definition" }
	if flags.updateBaseline {
		recorded := slices.DeleteFunc(slices.Clone(result.findings), unparsed)
		if err := accepted.Save(recorded, checked); err != nil {
			return nil, err
		}
		a.say("%s: recorded %s", flags.baseline, report.Count(len(recorded), "finding"))
	}
	fresh, stale := accepted.Subtract(result.findings, checked)
	if stale > 0 && !slices.ContainsFunc(fresh, unparsed) {
		a.say("%s: note: %s no longer found; refresh it with --update-baseline", flags.baseline, report.Count(stale, "finding"))
	}
	return fresh, nil
}

func (a *app) formatReport(result batch, flags *validateFlags) ([]byte, error) {
	if flags.diff {
		a.show(slices.DeleteFunc(slices.Clone(result.findings), func(f validators.Finding) bool { return f.Fixable }))
		fixed, err := validators.Fix(result.findings)
		var diff []byte
		for _, file := range fixed {
			diff = append(diff, unifiedDiff(file.Name, file.Before, file.After)...)
		}
		return diff, err
	}
	switch flags.format {
	case "json":
		return report.JSON(result.findings)
	case "sarif":
		return report.SARIF(result.findings, currentVersion())
	case "github":
		return report.GitHub(result.findings), nil
	case "gitlab":
		return report.GitLab(result.findings)
	case "junit":
		return report.JUnit(report.FindingSuites(result.files, result.findings, flags.failOn))
	}
	style := styleFor(a.stdout)
	style.Colour = style.Colour && flags.path == ""
	return style.Text(result.findings), nil
}
