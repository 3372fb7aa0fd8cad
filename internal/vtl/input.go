package vtl

import (
	"strings"

	"github.com/gatespec/gatespec/internal/vtl/jsonpath"
)

// host is an object that API Gateway supplies: $input or $util.
type host string

func (h host) class() string { return string(h) }

func (h host) call(m *machine, name string, a args) value {
	if h == "util" {
		return m.callUtil(name, a)
	}
	switch {
	case name == "getBody" && a.fit(""):
		return str(m.bodyText())
	case name == "params" && a.fit(""):
		return m.parameters()
	case name == "params" && a.fit("s"):
		return m.parameter(a.str(0))
	case name == "path" && a.fit("s"):
		found, _ := m.selectBody(a.str(0))
		return m.clone(found)
	case name == "json" && a.fit("s"):
		found, present := m.selectBody(a.str(0))
		if !present {
			found = str("")
		}
		return str(m.capture(func() { m.writeJSON(found, false) }))
	}
	return nil
}

func (m *machine) bodyText() string {
	if m.request.Body == "" {
		return "{}"
	}
	return m.request.Body
}

func (m *machine) selectBody(text string) (value, bool) {
	m.spend(len(text) / 4)
	path, err := jsonpath.Parse(text)
	if err != nil {
		m.fail("%q is not a JSONPath: %v", text, err)
	}
	if m.body == nil {
		source := m.bodyText()
		if strings.TrimSpace(source) == "" {
			source = "{}"
		}
		m.body = m.parseJSON(source, ErrBadBody)
	}
	return m.selectPath(path, m.body, m.body)
}

// clone keeps a template's changes out of what later calls read.
func (m *machine) clone(v value) value {
	m.spend(1)
	switch v := v.(type) {
	case *list:
		copied := &list{items: make([]value, len(v.items)), fromJSON: true}
		for i, item := range v.items {
			copied.items[i] = m.clone(item)
		}
		return copied
	case *dict:
		copied := newDict()
		for _, e := range v.entries {
			copied.put(m, e.key, m.clone(e.value))
		}
		return copied
	}
	return v
}

func (m *machine) dictOf(params []Param) *dict {
	d := newDict()
	for _, p := range params {
		d.put(m, str(p.Name), str(p.Value))
	}
	return d
}

func (m *machine) parameters() *dict {
	d := newDict()
	d.put(m, str("path"), m.dictOf(m.request.Path))
	d.put(m, str("querystring"), m.dictOf(m.request.Query))
	d.put(m, str("header"), m.dictOf(m.request.Header))
	return d
}

// parameter looks in the path, the query string and the headers, and of repeats takes the last.
func (m *machine) parameter(name string) (found value) {
	for _, params := range [][]Param{m.request.Path, m.request.Query, m.request.Header} {
		m.spend(len(params) / 8)
		for _, p := range params {
			if p.Name == name {
				found = str(p.Value)
			}
		}
		if found != nil {
			return found
		}
	}
	// HTTP gives a header's case no meaning, and clients change it.
	for _, p := range m.request.Header {
		if strings.EqualFold(p.Name, name) {
			found = str(p.Value)
		}
	}
	return found
}

// read returns the value at a JSONPath of a body, or nil if either is malformed.
func read(body, path string) (m *machine, v value) {
	m = newMachine(Request{Body: body})
	defer func() {
		if fault := recover(); fault != nil {
			if _, ok := fault.(*Error); !ok {
				panic(fault)
			}
		}
	}()
	v, _ = m.selectBody(path)
	if _, isString := v.(str); !isString && v != nil && !isNumber(v) {
		v = str(m.capture(func() { m.writeJSON(v, false) }))
	}
	return m, v
}

// Extract returns the text at a JSONPath of a body, as a parameter mapping
// reads it, and whether there is any.
func Extract(body, path string) (string, bool) {
	m, v := read(body, path)
	if _, isString := v.(str); !isString && !isNumber(v) {
		return "", false
	}
	return wellFormed(m.text(v)), true
}

// MockStatus returns the statusCode of a mock's rendered template, if that is an integer.
func MockStatus(rendered string) (int, bool) {
	_, v := read(rendered, "$.statusCode")
	status, isInteger := v.(integer)
	return int(status), isInteger
}
