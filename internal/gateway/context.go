package gateway

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/internal/vtl"
)

const requestTimeLayout = "02/Jan/2006:15:04:05 -0700"

func text(key, value string) tree.Pair { return tree.KV(key, tree.Str(asUTF8([]byte(value)))) }

// optional leaves the key out if the value is empty.
func optional(key, value string) tree.Pair {
	if value == "" {
		return tree.KV(key, nil)
	}
	return text(key, value)
}

func (x *exchange) domainName() string { return cmp.Or(x.header.Get("Host"), "localhost") }

// context builds $context, which is also a proxy event's requestContext.
func (x *exchange) context() *tree.Node {
	identity := tree.NewMap(text("sourceIp", x.sourceIP()), optional("apiKey", x.apiKey), optional("userAgent", x.header.Get("User-Agent")))
	for _, key := range []string{
		"userAgent", "accessKey", "accountId", "caller", "cognitoAuthenticationProvider", "cognitoAuthenticationType",
		"cognitoIdentityId", "cognitoIdentityPoolId", "principalOrgId", "user", "userArn",
	} {
		if identity.Get(key) == nil {
			tree.Set(identity, key, tree.NewNull())
		}
	}
	route := cmp.Or(x.route, &route{})
	prefix, _, _ := strings.Cut(x.domainName(), ".")
	context := tree.NewMap(
		text("accountId", account), text("apiId", apiID), text("stage", x.stage()), text("domainName", x.domainName()), text("domainPrefix", prefix),
		text("requestId", x.id), text("extendedRequestId", x.extendedID()), text("requestTime", x.received.UTC().Format(requestTimeLayout)),
		tree.KV("requestTimeEpoch", tree.Num(strconv.FormatInt(x.received.UnixMilli(), 10))),
		text("protocol", "HTTP/1.1"), text("httpMethod", x.method), text("path", x.fullPath),
		optional("resourcePath", route.path), text("resourceId", "local0"), optional("operationName", route.operationID),
		tree.KV("identity", identity), tree.KV("authorizer", tree.Clone(x.authorizer)),
	)
	if !x.rest {
		tree.Set(context, "routeKey", tree.Str(x.Route))
	}
	return context
}

// lookup returns the scalar at a dotted name, whose last key may hold dots itself.
func lookup(n *tree.Node, name string) []string {
	if value := n.Get(name); tree.IsScalar(value) {
		return []string{value.Text()}
	}
	if key, rest, dotted := strings.Cut(name, "."); dotted {
		return lookup(n.Get(key), rest)
	}
	return nil
}

// values returns what the source of a mapping holds, reading from a header and a body.
func (x *exchange) values(source aws.Expression, header Header, body []byte) []string {
	switch source.Part {
	case aws.PartLiteral:
		return []string{source.Name}
	case aws.PartContext:
		return lookup(x.context(), source.Name)
	case aws.PartStageVariable:
		return last(x.StageVariables.Values(source.Name))
	case aws.PartPath:
		return x.params.Values(source.Name)
	case aws.PartQuery:
		return last(x.query.Values(source.Name))
	case aws.PartMultiQuery:
		return x.query.Values(source.Name)
	case aws.PartHeader:
		return last(header.Values(source.Name))
	case aws.PartMultiHeader:
		return header.Values(source.Name)
	}
	if source.Name == "" {
		return []string{asUTF8(body)}
	}
	json, path := asUTF8(body), source.Name
	if inner, isError := strings.CutPrefix(path, "errorMessage."); isError {
		json, _ = vtl.Extract(json, "$.errorMessage")
		path = inner
	}
	if !strings.HasPrefix(path, "[") {
		path = "." + path
	}
	if value, found := vtl.Extract(json, "$"+path); found {
		return []string{value}
	}
	return nil
}

// mapping is one entry of a REST API's requestParameters or responseParameters.
type mapping struct{ target, source aws.Expression }

// mappings leaves out what API Gateway would refuse, which validate reports.
func (b *builder) mappings(entries []*tree.Node, targets, sources aws.Grammar) (mappings []mapping) {
	for _, entry := range b.entries(entries) {
		target, targetFits := targets.Parse(entry.Name)
		source, sourceFits := sources.Parse(entry.Value)
		if !targetFits || !sourceFits {
			b.note("the mapping %s: %s is malformed, and is left out", entry.Name, entry.Value)
			continue
		}
		if source.Part == aws.PartLiteral {
			source.Name = b.fill(source.Name)
		}
		mappings = append(mappings, mapping{target, source})
	}
	return mappings
}
