package validators

import (
	"slices"
	"strings"
)

// Rule describes one kind of finding.
type Rule struct {
	// Name is stable from release to release.
	Name string
	// Severity is the usual one. A finding has another where its case is milder or worse.
	Severity Severity
	// Summary says what is wrong and what API Gateway does about it.
	Summary string
	// Evidence says how that is known.
	Evidence string
	// Fixable says that [Fix] mends its findings, where there is one safe answer.
	Fixable bool

	example example
	needs   string // the options that the examples are run with
}

// checks run in this order. Structure comes first, so that later rules know
// which keys are misspelt and which values are unusable.
var checks = []func(*checker){
	checkDocument, checkStructure, checkIntrinsics, checkSettings, checkPaths, checkRoutes, checkParameters, checkModels, checkResponses,
	checkIntegrations, checkRequestValidators, checkGatewayResponses, checkAuthorizers, checkSecurity, checkCORS, checkQuotas,
}

// Rules lists every rule, sorted by name.
func Rules() []Rule {
	var rules []Rule
	for _, rule := range slices.Concat(
		documentRules, structureRules, referenceRules, cloudFormationRules, settingRules, pathRules, routeRules, parameterRules,
		modelRules, exampleRules, responseRules, integrationRules, uriRules, httpIntegrationRules, selectorRules, mappingRules,
		requestValidatorRules, gatewayResponseRules, authorizerRules, securityRules, corsHeaderRules, preflightRules, quotaRules, templateRules,
		resourceRules,
	) {
		rules = append(rules, *rule)
	}
	slices.SortFunc(rules, func(a, b Rule) int { return strings.Compare(a.Name, b.Name) })
	return rules
}

// The kinds of evidence. Nothing was run against AWS by this project.
const (
	documented = "AWS's documentation."
	recorded   = "Answers of real AWS, recorded in LocalStack's public test snapshots."
	reported   = "Public reports by users of AWS's messages."
	published  = "Code that AWS publishes (SAM, CDK, Smithy)."
	specified  = "The OpenAPI specification."
	fetch      = "The Fetch standard, which browsers follow."
	ownSyntax  = "gatespec's own behaviour."
)
