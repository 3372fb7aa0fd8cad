package validators

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/browser"
	"github.com/gatespec/gatespec/internal/sam"
	"github.com/gatespec/gatespec/internal/suggest"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/openapi"
)

var preflightRules = []*Rule{missingPreflight, guardedPreflight, incompletePreflight, binaryMock}

const (
	allowsAll     = `method.response.header.Access-Control-Allow-Origin: "'*'"`
	preflightBody = `      responses:
        '200':
          description: OK
          headers:
            Access-Control-Allow-Origin: {schema: {type: string}}
            Access-Control-Allow-Methods: {schema: {type: string}}
      x-amazon-apigateway-integration:
        type: mock
        requestTemplates: {application/json: '{"statusCode": 200}'}
        responses:
          default:
            statusCode: '200'
            responseParameters:
`
	preflightHead = "    options:\n" + preflightBody
)

var (
	missingPreflight = &Rule{
		Name: "missing-preflight", Severity: Warning, Evidence: fetch,
		Summary: "An operation answers with CORS headers, but browsers first send an OPTIONS request for it, and its path has none.",
		example: example{openAPIHead + "HERE\npaths:\n  /orders:\n    delete:\n      responses:\n        '200': {description: OK, headers: {Access-Control-Allow-Origin: {schema: {type: string}}}}\n" + proxied, `
 tags: [{name: orders}]
+cors: true`},
	}
	guardedPreflight = &Rule{
		Name: "guarded-preflight", Severity: Warning, Evidence: fetch + " " + documented + " " + published,
		Summary: "A preflight carries no credentials or parameters, so an authorizer, an API key, a request validator, a resource policy or one of SAM's defaults refuses it.",
		example: example{openAPIHead + keyScheme + "security: [{key: []}]\npaths:\n  /orders:\n    options:\n      HERE\n" + preflightBody + "              " + allowsAll + "\n", `
 summary: Inherits the root's security
+security: []`},
	}
	incompletePreflight = &Rule{
		Name: "incomplete-preflight", Severity: Warning, Evidence: fetch,
		Summary: "A preflight lacks the origin, a method or a header that the path's operations need, or has a status that browsers refuse.",
		example: example{openAPIHead + "paths:\n  /orders:\n    delete:\n" + proxied + preflightHead + "              HERE\n", `
 ` + allowsAll + `
-method.response.header.Access-Control-Allow-Methods: "'GET,OPTIONS'"
+method.response.header.Access-Control-Allow-Methods: "'DELETE,OPTIONS'"`},
	}
	binaryMock = &Rule{
		Name: "binary-mock", Severity: Error, Evidence: documented + " " + reported,
		Summary: "When */* is a binary type, a mock's request is binary, its template fails, and the caller gets a 500. This most often breaks preflights.",
		example: example{inIntegration + "x-amazon-apigateway-binary-media-types: ['*/*']\n", `
 type: mock
+contentHandling: CONVERT_TO_TEXT
 requestTemplates: {application/json: '{"statusCode": 200}'}
 responses: {default: {statusCode: '200'}}`},
	}
)

// checkPreflights judges each resource as a browser would, and returns the operations that pages call.
func (c *checker) checkPreflights() []*openapi.Operation {
	binary := aws.IsBinary(c.api.BinaryMediaTypes(), aws.JSON)
	preflights := map[string]*openapi.Operation{}
	for _, op := range c.operations {
		if op.Method == aws.Options {
			preflights[aws.ResourcePath(op.Item.Path)] = op
		}
		if binary {
			c.checkBinaryMock(op)
		}
	}
	var called []*openapi.Operation
	for _, op := range c.operations {
		preflight := cmp.Or(op.Item.Operation(aws.Options), preflights[aws.ResourcePath(op.Item.Path)])
		switch {
		case op.Method == aws.Options:
			c.checkPreflight(op)
		case preflight == nil:
			c.checkNeedsPreflight(op, preflights)
		case isPreflight(preflight):
			// A generated preflight leaves out only what its flag opts out.
			if a, known := preflightAnswer(preflight); known && !tree.Generated(preflight.Node) && a.sets(browser.AllowOrigin) {
				c.checkAllowed(op, preflight, a)
				c.checkAnswersReadable(op, a)
			}
			if !tree.Generated(preflight.Node) {
				called = append(called, op)
			}
		}
	}
	if policy := c.policy(); aws.BlocksPreflights(policy) && slices.ContainsFunc(c.operations, isPreflight) {
		c.atKey(guardedPreflight, policy, "this resource policy refuses preflights, which carry no credentials").
			help(`add a statement that allows Principal "*" to invoke execute-api:/*/OPTIONS/*`)
	}
	return called
}

func mentionsCORS(op *openapi.Operation) bool {
	return slices.ContainsFunc(op.Responses, func(response *openapi.Response) bool {
		return slices.ContainsFunc(response.Headers().Entries(), func(header *tree.Node) bool {
			return len(header.Key()) > len("Access-Control-") && strings.EqualFold(header.Key()[:len("Access-Control-")], "Access-Control-")
		})
	}) || slices.ContainsFunc(answersOf(op), func(a answer) bool { return a.mapping(browser.AllowOrigin) != nil })
}

// isPreflight tells an OPTIONS operation for browsers from one that is part of the API.
func isPreflight(op *openapi.Operation) bool {
	return op.Method == aws.Options && (mentionsCORS(op) || len(op.Integrations) > 0 && op.Integrations[0].Type == aws.TypeMock)
}

// preflightAnswer returns what a mock preflight answers.
func preflightAnswer(op *openapi.Operation) (answer, bool) {
	answers := answersOf(op)
	if len(answers) == 0 || op.Integrations[0].Type != aws.TypeMock {
		return answer{}, false
	}
	at := slices.IndexFunc(answers, func(a answer) bool { return a.sets(browser.AllowOrigin) })
	return answers[max(at, 0)], true
}

func (c *checker) checkBinaryMock(op *openapi.Operation) {
	for _, integration := range op.Integrations {
		node := integration.Node
		if integration.Type == aws.TypeMock && absent(node, "contentHandling") && hasText(integration.RequestTemplates()) {
			c.lacks(binaryMock, node, "contentHandling", "the API's binary types make this mock's request binary, so its template fails with a 500").
				help("add contentHandling: CONVERT_TO_TEXT, here and in its responses")
		}
	}
}

func (c *checker) checkPreflight(op *openapi.Operation) {
	if !isPreflight(op) {
		return
	}
	c.checkOpen(op)
	if validator := op.RequestValidator(); validator != nil && validator.Parameters {
		for _, parameter := range op.Parameters {
			if parameter.Required && parameter.In == "header" && !browser.IsForbiddenHeader(parameter.Name) {
				c.atKey(guardedPreflight, op.Entry, "validator %q demands the header %s of this preflight, and browsers do not send it", validator.Name, parameter.Name).
					help("give the operation a validator that checks nothing")
				break
			}
		}
	}
	a, known := preflightAnswer(op)
	if !known || tree.Generated(op.Node) || !mentionsCORS(op) {
		return
	}
	responses := op.Integrations[0].Responses()
	switch first := responses[0]; {
	case !a.sets(browser.AllowOrigin) && c.isPlain(first.Node) && !slices.ContainsFunc(a.mappings, func(n *tree.Node) bool { return strings.Contains(n.Key(), "Origin") }):
		c.atKey(incompletePreflight, first.Entry, "the preflight does not send %s, so browsers refuse it", browser.AllowOrigin).help("map it under responseParameters")
	case len(responses) == 1 && aws.IsStatus(first.Status) && first.Status[0] != '2':
		c.at(incompletePreflight, first.Node.Get("statusCode"), "browsers refuse a preflight with status %s", first.Status).help("answer with 200 or 204")
	}
}

// checkOpen reports a preflight that would demand credentials.
func (c *checker) checkOpen(op *openapi.Operation) {
	var own []string
	optedOut := false
	for _, requirement := range op.Requirements() {
		if sam.IsOptOut(requirement.Key()) {
			optedOut = true
		} else {
			own = append(own, requirement.Key())
		}
	}
	if op.RequiresIAM() {
		own = append(own, "IAM")
	}
	if len(own) > 0 {
		c.atKey(guardedPreflight, cmp.Or(op.Node.Get("security"), op.Entry), "this preflight requires %s, and browsers send it without credentials", suggest.And(own)).help("write security: []")
		return
	}
	if settings, causes := sam.GuardsPreflights(c.api); len(settings) > 0 && (!optedOut || len(sam.Schemes(c.api, nil, op)) > 0 && len(settings) > 1) {
		c.atKey(guardedPreflight, op.Entry, "SAM applies its %s to this preflight, and browsers send it without credentials", causes[0].Key()).
			help("set %s: false under Auth", strings.Join(settings, ": false and "))
	}
}

// needs returns the headers that make a browser ask before it sends op's request.
func (c *checker) needs(op *openapi.Operation) []string {
	var headers []string
	if op.Method != "GET" && op.Method != "HEAD" && slices.ContainsFunc(op.RequestBodies(), func(body openapi.Body) bool {
		return aws.IsJSON(body.MediaType) && (body.Schema != nil || !c.swagger || op.Method != "DELETE")
	}) {
		headers = append(headers, "Content-Type")
	}
	for _, name := range c.guards.Names(op) {
		// Of a signature's headers, only this one is sent by every client.
		if own := c.guards.SchemeHeaders(name); len(own) > 0 {
			headers = append(headers, own[0])
		}
	}
	for _, parameter := range op.Parameters {
		if parameter.In == "header" && parameter.Required && !browser.Has([]string{"Accept", "Accept-Language", "Content-Language", "User-Agent"}, parameter.Name) {
			headers = append(headers, parameter.Name)
		}
	}
	return slices.DeleteFunc(headers, func(name string) bool {
		return name == "" || browser.IsForbiddenHeader(name) || tree.HasPlaceholder(name)
	})
}

func (c *checker) checkHTTPPreflights(settings *tree.Node) {
	open := slices.ContainsFunc(c.operations, func(op *openapi.Operation) bool {
		segments := aws.Segments(op.Item.Path)
		return op.Method == aws.Options && len(segments) == 1 && strings.HasSuffix(segments[0], "+}")
	})
	for _, op := range c.operations {
		names := c.guards.Names(op)
		switch {
		case len(names) == 0:
		case op.Method == aws.Options:
			c.atKey(guardedPreflight, cmp.Or(op.Node.Get("security"), op.Entry), "this route takes the preflight and requires %s, which browsers do not send with it", suggest.And(names)).help("write security: []")
		case op.Method == aws.Any && op.Item.Operation(aws.Options) == nil && (!open || !aws.IsDefaultRoute(op.Item.Path)) &&
			!slices.ContainsFunc(c.guards.Events, func(e sam.Event) bool { return e.Method == aws.Options }):
			c.atKey(guardedPreflight, op.Entry, "this route takes the preflight too and requires %s, which browsers do not send with it", suggest.And(names)).
				help("add an OPTIONS route without an authorizer; gatespec cors does that")
		}
		if op.Method == aws.Options || tree.Generated(settings) || !c.isPlain(settings) {
			continue
		}
		if methods := settings.Get("allowMethods"); c.isPlainList(methods) {
			c.checkMethodAllowed(op, upper(tree.Texts(methods)), cmp.Or(methods, settings))
		}
		// For *, API Gateway echoes the headers asked for.
		if headers := settings.Get("allowHeaders"); c.isPlainList(headers) && !slices.Contains(tree.Texts(headers), "*") {
			c.checkHeadersAllowed(op, tree.Texts(headers), cmp.Or(headers, settings))
		}
	}
}

func (c *checker) isPlainList(list *tree.Node) bool {
	return !c.faulty[list] && !slices.ContainsFunc(list.Items(), tree.Dynamic)
}

func upper(words []string) []string { return browser.List(strings.ToUpper(strings.Join(words, ","))) }
