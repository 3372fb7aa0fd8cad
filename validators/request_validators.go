package validators

import (
	"slices"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/tree"
)

var requestValidatorRules = []*Rule{undefinedValidator}

var undefinedValidator = &Rule{
	Name: "undefined-validator", Severity: Warning, Evidence: documented + " Whether import fails or skips it is unconfirmed.",
	Summary: "x-amazon-apigateway-request-validator names no declared validator, so requests are not checked.",
	example: example{inRoot, `
 x-amazon-apigateway-request-validators:
   all: {validateRequestBody: true, validateRequestParameters: true}
-x-amazon-apigateway-request-validator: full
+x-amazon-apigateway-request-validator: all`},
}

func checkRequestValidators(c *checker) {
	declared := c.api.Root.Get(aws.RequestValidators)
	if !c.rest || tree.Dynamic(declared) || c.faulty[declared] || c.misspelt[slot{c.api.Root, aws.RequestValidators}] != nil {
		return
	}
	var names []string
	for _, validator := range c.api.RequestValidators() {
		names = append(names, validator.Name)
	}
	uses := []*tree.Node{c.api.Root.Get(aws.RequestValidator)}
	for _, op := range c.operations {
		uses = append(uses, op.Node.Get(aws.RequestValidator))
	}
	for _, use := range uses {
		if name, known := c.known(use); known && !slices.Contains(names, name) {
			r := c.at(undefinedValidator, use, "no request validator is named %q, so requests are not checked", name).help("declare it under %s", aws.RequestValidators)
			if len(names) > 0 {
				r.help("%s", suggest.Help(name, names))
			}
		}
	}
}
