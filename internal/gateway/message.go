package gateway

import (
	"net/url"
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/vtl"
)

// Request is what a client sends.
type Request struct {
	Method string
	// Target is the path and query as sent, with the stage if there is one.
	Target   string
	Header   Header
	Body     []byte
	SourceIP string
}

// Response is an answer, the gateway's or a backend's.
type Response struct {
	Status int
	Header Header
	Body   []byte
}

// Header keeps the order and spelling of its lines. Names are compared in any case.
type Header []vtl.Param

// Values returns every value of a name.
func (h Header) Values(name string) (values []string) {
	for _, line := range h {
		if strings.EqualFold(line.Name, name) {
			values = append(values, line.Value)
		}
	}
	return values
}

// Get returns the last value of a name, as API Gateway does, or "".
func (h Header) Get(name string) string {
	for _, line := range slices.Backward(h) {
		if strings.EqualFold(line.Name, name) {
			return line.Value
		}
	}
	return ""
}

// Add appends a line for each value.
func (h *Header) Add(name string, values ...string) {
	for _, value := range values {
		*h = append(*h, vtl.Param{Name: name, Value: value})
	}
}

// Set replaces the lines of a name. With no values it removes them.
func (h *Header) Set(name string, values ...string) {
	*h = slices.DeleteFunc(*h, func(line vtl.Param) bool { return strings.EqualFold(line.Name, name) })
	h.Add(name, values...)
}

func (h *Header) setDefault(name, value string) {
	if h.Values(name) == nil {
		h.Add(name, value)
	}
}

func (h Header) without(drop func(name string) bool) Header {
	return slices.DeleteFunc(slices.Clone(h), func(line vtl.Param) bool { return drop(line.Name) })
}

// Params are named values in order, such as a decoded query. Names are compared exactly.
type Params []vtl.Param

// Values returns every value of a name.
func (p Params) Values(name string) (values []string) {
	for _, param := range p {
		if param.Name == name {
			values = append(values, param.Value)
		}
	}
	return values
}

func (p Params) get(name string) string { return strings.Join(last(p.Values(name)), "") }

func (p *Params) add(name string, values ...string) { (*Header)(p).Add(name, values...) }

func (p *Params) set(name string, values ...string) {
	*p = slices.DeleteFunc(*p, func(param vtl.Param) bool { return param.Name == name })
	p.add(name, values...)
}

func last(values []string) []string { return values[max(0, len(values)-1):] }

// replaceAll gives each name in params its values there, through set.
func replaceAll(params Params, set func(name string, values ...string)) {
	for _, param := range params {
		set(param.Name, params.Values(param.Name)...)
	}
}

// parseQuery splits at semicolons too, and leaves a malformed escape as it is.
func parseQuery(raw string) (query Params) {
	decode := func(text string) string {
		if plain, err := url.QueryUnescape(text); err == nil {
			return plain
		}
		return text
	}
	for pair := range strings.FieldsFuncSeq(raw, func(r rune) bool { return r == '&' || r == ';' }) {
		name, value, _ := strings.Cut(pair, "=")
		query.add(decode(name), decode(value))
	}
	return query
}

func (p Params) encode() string {
	escape := func(text string) string { return strings.ReplaceAll(url.QueryEscape(text), "+", "%20") }
	pairs := make([]string, len(p))
	for i, param := range p {
		pairs[i] = escape(param.Name) + "=" + escape(param.Value)
	}
	return strings.Join(pairs, "&")
}
