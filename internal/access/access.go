// Package access works out what a caller must send to reach an operation.
package access

import (
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/sam"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
)

var signatureHeaders = []string{"Authorization", "X-Amz-Date", "X-Amz-Security-Token", "X-Amz-Content-Sha256"}

// Guards knows the security schemes of one API, and what SAM adds to them.
type Guards struct {
	api     *openapi.API
	schemes map[string]*openapi.SecurityScheme
	// Events are the SAM events that name the API.
	Events []sam.Event
}

// Of reads the guards of an API.
func Of(api *openapi.API) *Guards {
	g := &Guards{api: api, schemes: map[string]*openapi.SecurityScheme{}, Events: sam.Events(api)}
	for _, scheme := range api.SecuritySchemes() {
		g.schemes[scheme.Name] = scheme
	}
	return g
}

// Scheme returns the declared scheme with a name, or nil.
func (g *Guards) Scheme(name string) *openapi.SecurityScheme { return g.schemes[name] }

// Names lists the schemes that op will have once deployed.
func (g *Guards) Names(op *openapi.Operation) []string {
	var names []string
	for _, requirement := range op.Requirements() {
		if !sam.IsOptOut(requirement.Key()) {
			names = append(names, requirement.Key())
		}
	}
	if op.RequiresIAM() {
		names = append(names, "AWS_IAM")
	}
	if g.api.Resource.IsSAM() {
		names = append(names, sam.Schemes(g.api, g.Events, op)...)
	}
	return names
}

// Headers lists the request headers that op's parameters and schemes name.
func (g *Guards) Headers(op *openapi.Operation) []string {
	var headers []string
	for _, name := range g.Names(op) {
		headers = append(headers, g.SchemeHeaders(name)...)
	}
	for _, parameter := range op.Parameters {
		if parameter.In == "header" {
			headers = append(headers, parameter.Name)
		}
	}
	return headers
}

// SchemeHeaders lists the headers that carry a scheme's credentials.
func (g *Guards) SchemeHeaders(name string) []string {
	scheme := g.schemes[name]
	if scheme == nil || scheme.Node == nil {
		return g.undeclaredHeaders(name)
	}
	if scheme.IsIAM() {
		return slices.Clone(signatureHeaders)
	}
	var headers []string
	if own := scheme.Node.Get("name").Text(); scheme.Node.Get("in").Text() == "header" && !strings.EqualFold(own, "Unused") {
		headers = append(headers, own)
	}
	var sources []string
	if scheme.Authorizer != nil {
		sources = scheme.Authorizer.IdentitySources()
	}
	for _, source := range sources {
		if _, header, found := strings.Cut(source, "request.header."); found && strings.EqualFold(header, "Authorization") {
			headers = append(headers, "Authorization")
		} else if found {
			headers = append(headers, header)
		}
	}
	if scheme.Node.Get("type").Text() != "apiKey" && len(sources) == 0 {
		headers = append(headers, "Authorization")
	}
	return headers
}

// undeclaredHeaders covers schemes that SAM or another tool defines.
func (g *Guards) undeclaredHeaders(name string) []string {
	switch name {
	case "api_key":
		return []string{"X-Api-Key"}
	case "AWS_IAM", "sigv4":
		return slices.Clone(signatureHeaders)
	}
	authorizer := sam.Auth(g.api, "Authorizers", name)
	headers := tree.Texts(authorizer.Get("Identity", "Headers"))
	if header := authorizer.Get("Identity", "Header").Text(); header != "" {
		headers = append(headers, header)
	}
	if header, found := strings.CutPrefix(authorizer.Get("IdentitySource").Text(), "$request.header."); found {
		headers = append(headers, header)
	}
	if len(headers) == 0 {
		return []string{"Authorization"}
	}
	return headers
}
