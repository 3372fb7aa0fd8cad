// Command gatespec expands, validates and runs Amazon API Gateway definitions.
package main

import (
	"os"
	"runtime"

	"github.com/gatespec/gatespec/internal/cli"
)

func main() {
	// Untouched, this takes no memory. It puts off the first collection, which a usual run never reaches.
	ballast := make([]byte, 32<<20)
	status := cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	runtime.KeepAlive(ballast)
	os.Exit(status)
}
