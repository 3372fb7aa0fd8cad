package cors

import (
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/browser"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
)

// The VTL here prints nothing: no line is indented, and each ends in a
// directive, which swallows its line end. It has no "${", so Fn::Sub and
// Terraform leave it alone.

// script is VTL in parts, some of which may be intrinsics.
type script []*tree.Node

func (v *script) write(texts ...string) { *v = append(*v, tree.Str(strings.Join(texts, ""))) }

// readHeader scans the names, since their case is the client's, and since
// $input.params('Origin') would prefer a query parameter.
func (v *script) readHeader(variable, name string) {
	v.write("#set($", variable, " = '')\n",
		"#foreach($corsName in $input.params().header.keySet())\n",
		"#if($corsName.toLowerCase() == '", name, "')\n",
		"#set($", variable, " = $input.params().header.get($corsName))\n",
		"#end\n#end\n")
}

func (v *script) override(name, value string) {
	v.write("#set($context.responseOverride.header.", name, " = ", value, ")\n")
}

func (v *script) ifAllowed(p policy) {
	v.write("#if(")
	for i, o := range p.origins {
		if i > 0 {
			v.write(" || ")
		}
		*v = append(*v, o.test()...)
	}
	v.write(")\n")
}

// chooseOrigin returns VTL that echoes the request's origin if p allows it.
func chooseOrigin(p policy) *tree.Node {
	var v script
	v.readHeader("corsOrigin", "origin")
	v.ifAllowed(p)
	v.override(browser.AllowOrigin, "$corsOrigin")
	v.write("#end\n")
	return tree.Concat(v...)
}

// chooseByMethod returns VTL for a path whose methods admit different callers.
// It narrows Allow-Methods too, since a browser caches every method listed.
func (s *step) chooseByMethod(groups [][]*openapi.Operation, siblings []*openapi.Operation) *tree.Node {
	var v script
	v.readHeader("corsOrigin", "origin")
	v.readHeader("corsMethod", "access-control-request-method")
	keyword := "#if("
	for _, ops := range groups {
		var verbs []string
		for _, op := range ops {
			for _, verb := range verbsOf(op, siblings) {
				if allowed := s.policies[op.Node].methods; verb != aws.Options && (allowed == nil || browser.Has(allowed, verb)) {
					verbs = addNames(verbs, verb)
				}
			}
		}
		if len(verbs) == 0 {
			continue
		}
		v.write(keyword, "$corsMethod == '", strings.Join(verbs, "' || $corsMethod == '"), "')\n")
		keyword = "#elseif("
		p, origin := s.policies[ops[0].Node], "'*'"
		if !p.allowsAny() {
			v.ifAllowed(p)
			origin = "$corsOrigin"
		}
		v.override(browser.AllowOrigin, origin)
		v.override(browser.AllowMethods, "'"+strings.Join(verbs, ",")+"'")
		if p.credentials {
			v.override(browser.AllowCredentials, "'true'")
		}
		if !p.allowsAny() {
			v.write("#end\n")
		}
	}
	if keyword == "#if(" {
		return nil
	}
	v.write("#end\n")
	return tree.Concat(v...)
}

// setsOrigin reports whether a template overrides Allow-Origin already.
// Overriding a header twice makes API Gateway answer 5XX.
func setsOrigin(template *tree.Node) bool {
	for n := range template.All() {
		if text := strings.ToLower(n.Text()); strings.Contains(text, "responseoverride") && strings.Contains(text, "access-control-allow-origin") {
			return true
		}
	}
	return false
}

// prepend puts directives before the text of a template.
func prepend(directives, template *tree.Node) {
	if sub := tree.SubTemplate(template); sub != nil && directives.Kind() == tree.String && !tree.Dynamic(directives) {
		template = sub
	}
	joined := tree.Concat(directives, template)
	if joined.Kind() == tree.String && !tree.Generated(template) {
		joined = tree.WithText(template, joined.Text())
	}
	tree.Replace(template, joined)
}
