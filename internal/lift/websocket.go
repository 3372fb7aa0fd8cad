package lift

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/javaregex"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/tree"
)

var predefinedRoutes = []string{"$connect", "$disconnect", "$default"}

func (a *API) checkWebSocket() {
	if expression := a.own.Get("RouteSelectionExpression"); a.own != nil && expression == nil {
		a.problem(BadSelection, a.own, "add one, such as $request.body.action", "a WebSocket API needs a RouteSelectionExpression")
	} else {
		a.checkExpression(expression, "request.body.")
	}
	keys := map[string]*tree.Node{}
	for _, route := range a.Parts("Route") {
		key := route.Get("Properties", "RouteKey")
		if other := keys[key.Text()]; other != nil && key.Text() != "" && route.Get("Condition") == nil && other.Get("Condition") == nil {
			a.problem(Duplicate, key, "keep one of them", "%s has the same RouteKey as %s", route.Key(), other.Key())
		}
		keys[key.Text()] = route
		a.checkSocketRoute(route.Get("Properties"))
	}
	for _, integration := range a.Parts("Integration") {
		properties := integration.Get("Properties")
		a.checkMappings(properties.Get("RequestParameters"), aws.RequestTarget, aws.RouteSource)
		a.checkSelection(properties, "TemplateSelectionExpression", "RequestTemplates", "request.body.")
	}
	for _, response := range a.Parts("IntegrationResponse") {
		properties := response.Get("Properties")
		a.follow(properties.Get("IntegrationId"), "Integration")
		a.checkMappings(properties.Get("ResponseParameters"), aws.RouteTarget, aws.ResponseSource)
		a.checkSelection(properties, "TemplateSelectionExpression", "ResponseTemplates", "request.body.", "integration.response.")
		a.checkResponseKey(properties.Get("IntegrationResponseKey"))
	}
	for _, response := range a.Parts("RouteResponse") {
		a.follow(response.Get("Properties", "RouteId"), "Route")
		a.checkOnlyDefault(response.Get("Properties", "RouteResponseKey"))
	}
	for _, authorizer := range a.Parts("Authorizer") {
		for _, source := range authorizer.Get("Properties", "IdentitySource").Items() {
			a.checkSource(source, aws.RouteSource)
		}
	}
}

func isPlain(n *tree.Node) bool { return n.Kind() == tree.String && !tree.Dynamic(n) }

func isDefault(n *tree.Node) bool { return strings.TrimLeft(n.Text(), `\`) == "$default" }

func (a *API) checkSocketRoute(properties *tree.Node) {
	key := properties.Get("RouteKey")
	if text := key.Text(); isPlain(key) && strings.HasPrefix(text, "$") && !slices.Contains(predefinedRoutes, text) {
		a.problem(BadRouteKey, key, suggest.Help(text, predefinedRoutes), "only API Gateway's own route keys start with $")
	} else if slices.Contains(predefinedRoutes[:2], "$"+text) {
		a.problem(BadRouteKey, key, "write $"+text, "without its $, this is a route for messages, and not for the %s event", text).Unsure = true
	}
	for _, target := range tree.Branches(properties.Get("Target")) {
		a.integrationOf(target)
	}
	if properties != nil && properties.Get("Target") == nil {
		a.problem(BadLink, properties.Parent(), "add Target with integrations/ and an Integration's ID", "the route has no Target, so it leads nowhere").Unsure = true
	}
	a.follow(properties.Get("AuthorizerId"), "Authorizer")
	if kind := properties.Get("AuthorizationType"); isPlain(kind) && kind.Text() != "NONE" && isPlain(key) && key.Text() != "$connect" {
		a.problem(BadProperty, kind, "authorize on $connect, and write NONE here", "only the $connect route can have authorization")
	}
	for _, entry := range properties.Get("RequestParameters").Entries() {
		if e, fits := aws.RouteSource.Parse(entry.Key()); (!fits || e.Part.Location() == "") && !tree.IsIntrinsic(entry.Parent()) {
			a.problem(BadMapping, entry, "write route.request.querystring.NAME or route.request.header.NAME", "%q is not a parameter of a route", entry.Key()).InKey = true
		}
	}
	a.checkOnlyDefault(properties.Get("RouteResponseSelectionExpression"))
	a.checkSelection(properties, "ModelSelectionExpression", "RequestModels", "request.body.")
}

func (a *API) checkOnlyDefault(n *tree.Node) {
	if isPlain(n) && !isDefault(n) {
		a.problem(BadSelection, n, "write $default", "%s can only be $default", n.Key())
	}
}

func (a *API) checkResponseKey(key *tree.Node) {
	text := key.Text()
	if !isPlain(key) || text == "$default" {
		return
	}
	if len(text) < 2 || text[0] != '/' || text[len(text)-1] != '/' {
		a.problem(BadSelection, key, `write $default, or a pattern such as /2\d\d/`, "%q is neither $default nor a pattern between slashes", text)
	} else if _, err := javaregex.Compile(text[1 : len(text)-1]); err != nil {
		a.problem(BadSelection, key, "correct it", "the pattern is not a Java regular expression: %v", err)
	}
}

func (a *API) checkMappings(mappings *tree.Node, targets, sources aws.Grammar) {
	if tree.IsIntrinsic(mappings) {
		return
	}
	for _, entry := range mappings.Entries() {
		if _, fits := targets.Parse(entry.Key()); !fits {
			a.problem(BadMapping, entry, "write "+targets.Prefix+"header.NAME", "%q cannot be the target of a mapping here", entry.Key()).InKey = true
		} else {
			a.checkSource(entry, sources)
		}
	}
}

func (a *API) checkSource(source *tree.Node, grammar aws.Grammar) {
	if _, fits := grammar.Parse(source.Text()); !fits && isPlain(source) {
		help := "write " + grammar.Prefix + "header.NAME or another part, context.NAME, stageVariables.NAME or a 'constant'"
		a.problem(BadMapping, source, help, "%q is not an expression that a WebSocket API can read here", source.Text())
	}
}

var selectionVariable = regexp.MustCompile(`\\\$|\$\{([^}]*)\}|\$([\w.\[\]*-]+)`)

// checkExpression reports whether a selection expression is a constant.
func (a *API) checkExpression(expression *tree.Node, prefixes ...string) (constant bool) {
	constant = expression.Kind() == tree.String
	if isDefault(expression) {
		return constant
	}
	for _, match := range selectionVariable.FindAllStringSubmatch(expression.Text(), -1) {
		name := match[1] + match[2]
		constant = constant && name == ""
		fits := func(prefix string) bool { return strings.HasPrefix(name+".", prefix) }
		// A name without a dot may be a placeholder for another tool.
		if name != "" && (match[1] == "" || strings.Contains(name, ".") && !strings.Contains(name, ":")) && !slices.ContainsFunc(append(prefixes, "context.", "stageVariables."), fits) {
			a.problem(BadSelection, expression, "write $"+prefixes[0]+"NAME", "%s has no variable $%s", expression.Key(), name)
		}
	}
	if constant && expression.Key() == "RouteSelectionExpression" {
		a.problem(BadSelection, expression, "write $request.body.action", "without a $ variable, every message selects the same route").Unsure = true
	}
	return constant
}

// checkSelection checks that an expression can select one of the templates or models beside it.
func (a *API) checkSelection(properties *tree.Node, key, among string, prefixes ...string) {
	expression, choices := properties.Get(key), properties.Get(among)
	constant := a.checkExpression(expression, prefixes...)
	if len(choices.Entries()) == 0 || tree.IsIntrinsic(choices) || choices.Get("$default") != nil {
		return
	}
	if text := strings.ReplaceAll(expression.Text(), `\$`, "$"); constant && choices.Get(text) == nil {
		a.problem(BadSelection, expression, suggest.Help(text, tree.Keys(choices)), "%s has no key %q, so none of them is used", among, text).Unsure = true
	}
}
