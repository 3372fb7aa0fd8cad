// Command gatespec expands, validates and runs Amazon API Gateway definitions.
package main

import (
	"os"

	"github.com/gatespec/gatespec/internal/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
