// Package cli is the command line: the only package that prints or picks an exit status.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/gatespec/gatespec/internal/report"
	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/validators"
)

// The exit statuses.
const (
	exitOK    = 0
	exitInput = 1 // a problem in the input
	exitUsage = 2 // wrong usage, or a file that cannot be read or written
)

// errReported ends a command that has already said what is wrong with its input.
var errReported = errors.New("reported")

// errUsage marks an error with a place in a file of settings, which is not the input.
var errUsage = errors.New("wrong usage")

// version is set by the release build.
var version string

// app holds the streams of one run.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
}

// Run runs one command line and returns its exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{stdin, stdout, stderr}
	root := a.rootCommand()
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return a.exitStatus(root.Execute())
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "gatespec",
		Short: "Expand and validate Amazon API Gateway definitions",
		Long: `gatespec expands and validates Amazon API Gateway definitions: Swagger 2.0 or
OpenAPI 3, in YAML or JSON, alone or in a CloudFormation or SAM template. It also
runs mapping templates and whole definitions offline.

A FILE of - is standard input. The exit status is 0 for success, 1 for a problem
in the input, and 2 for wrong usage or an unreadable file.`,
		Example: `  gatespec expand api.yaml -o build/api.yaml
  gatespec validate api.yaml
  gatespec cors api.yaml --origin https://app.example.com --diff`,
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w; see %s --help", err, command.CommandPath())
	})
	addGroup(root, "Prepare and check a definition:", a.expandCommand(), a.validateCommand(), a.corsCommand(), a.explainCommand())
	addGroup(root, "Make one definition of another, or of samples:", a.convertCommand(), a.stripCommand(), a.inferCommand())
	addGroup(root, "Run it offline:", a.renderCommand(), a.invokeCommand(), a.serveCommand(), a.testCommand())
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, command := range commands {
		command.GroupID = title
		root.AddCommand(command)
	}
}

func currentVersion() string {
	if info, ok := debug.ReadBuildInfo(); version == "" && ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return version
}

func (a *app) exitStatus(err error) int {
	if err == nil {
		return exitOK
	}
	if errors.Is(err, errReported) {
		return exitInput
	}
	findings := validators.FromError(err)
	if len(findings) == 0 {
		for line := range strings.Lines("gatespec: " + strings.TrimSpace(err.Error())) {
			a.say("%s", strings.TrimSuffix(line, "\n"))
		}
		return exitUsage
	}
	a.show(findings)
	if findings[0].File == "" || errors.Is(err, errUsage) {
		return exitUsage
	}
	return exitInput
}

// say writes one line to standard error, where a failure has nowhere to be reported.
func (a *app) say(format string, args ...any) {
	_, _ = io.WriteString(a.stderr, report.Printable(fmt.Sprintf(format, args...))+"\n")
}

func (a *app) show(findings []validators.Finding) {
	_, _ = a.stderr.Write(styleFor(a.stderr).Text(findings))
}

func (a *app) notify(notices []openapi.Notice) {
	style := styleFor(a.stderr)
	for _, notice := range notices {
		_, _ = io.WriteString(a.stderr, style.Notice(notice))
	}
}

func styleFor(stream io.Writer) report.Style {
	if locked, isLocked := stream.(*lockedWriter); isLocked {
		stream = locked.to
	}
	file, isFile := stream.(*os.File)
	return report.Style{Colour: isFile && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd()))}
}

// arguments checks the number of arguments. A most of -1 sets no limit.
func arguments(least, most int) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("got %s; usage: %s", report.Count(len(args), "argument"), command.UseLine())
		}
		return nil
	}
}
