package gateway

import (
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/tree"
	"github.com/gatespec/gatespec/internal/vtl"
)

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
