// Package transcript shows what a request met in the gateway, as text or as JSON.
package transcript

import (
	"encoding/base64"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/gatespec/gatespec/internal/browser"
	"github.com/gatespec/gatespec/internal/gateway"
	"github.com/gatespec/gatespec/internal/report"
)

// Transcript is one request, and what a browser made of it.
type Transcript struct {
	Preflight *Exchange `json:"preflight,omitempty"`
	// Exchange is nil if the browser never sent the request.
	*Exchange
	Browser *Verdict `json:"browser,omitempty"`
}

// Exchange is a request's way through the gateway.
type Exchange struct {
	Route    string   `json:"route"`
	Steps    []Step   `json:"steps"`
	Reason   string   `json:"reason,omitempty"`
	Response *Message `json:"response"`
}

// Step is one stage. Request and Reply are set where a backend is involved.
type Step struct {
	Stage   string   `json:"stage"`
	Detail  string   `json:"detail"`
	Request *Message `json:"request,omitempty"`
	Reply   *Message `json:"reply,omitempty"`
}

// Message is a request or a response.
type Message struct {
	Method  string              `json:"method,omitempty"`
	URL     string              `json:"url,omitempty"`
	Status  int                 `json:"status,omitempty"`
	Headers map[string][]string `json:"headers"`
	Body    string              `json:"body"`
	// Base64 says that the body is not UTF-8, and so is given in base64.
	Base64 bool `json:"isBase64Encoded,omitempty"`

	lines gateway.Header
}

// Verdict says whether a page can read the answer.
type Verdict struct {
	Origin   string   `json:"origin"`
	Readable bool     `json:"readable"`
	Reason   string   `json:"reason,omitempty"`
	Headers  []string `json:"readableHeaders,omitempty"`
}

// Of describes a traced request.
func Of(outcome gateway.Outcome) Transcript { return Transcript{Exchange: exchangeOf(&outcome)} }

// OfVisit describes a page's request.
func OfVisit(page browser.Page, visit gateway.Visit) Transcript {
	return Transcript{exchangeOf(visit.Preflight), exchangeOf(visit.Actual), &Verdict{page.Origin, visit.Blocked == "", visit.Blocked, visit.Readable}}
}

func exchangeOf(outcome *gateway.Outcome) *Exchange {
	if outcome == nil {
		return nil
	}
	e := &Exchange{Route: outcome.Route, Reason: outcome.Reason, Response: responseOf(outcome.Response)}
	for _, step := range outcome.Steps {
		shown := Step{Stage: step.Stage, Detail: step.Detail, Reply: responseOf(step.Reply)}
		if call := step.Call; call != nil {
			shown.Request = messageOf(call.Header, call.Body)
			shown.Request.Method, shown.Request.URL = call.Method, call.URL()
		}
		e.Steps = append(e.Steps, shown)
	}
	return e
}

func responseOf(response *gateway.Response) *Message {
	if response == nil {
		return nil
	}
	m := messageOf(response.Header, response.Body)
	m.Status = response.Status
	return m
}

func messageOf(header gateway.Header, body []byte) *Message {
	m := &Message{Headers: map[string][]string{}, Body: string(body), Base64: !utf8.Valid(body), lines: header}
	for _, line := range header {
		m.Headers[line.Name] = append(m.Headers[line.Name], line.Value)
	}
	if m.Base64 {
		m.Body = base64.StdEncoding.EncodeToString(body)
	}
	return m
}

func (t Transcript) String() string {
	var p printer
	if t.Preflight != nil {
		p.line("Preflight")
		p.exchange(t.Preflight)
		p.line("")
	}
	if t.Exchange != nil {
		if t.Preflight != nil {
			p.line("Request")
		}
		p.exchange(t.Exchange)
	}
	if v := t.Browser; v != nil && v.Readable {
		p.line("browser: a page on %s can read the answer, and the headers %s", v.Origin, strings.Join(v.Headers, ", "))
	} else if v != nil {
		p.line("browser: a page on %s cannot read the answer: %s", v.Origin, v.Reason)
	}
	return p.String()
}

type printer struct{ strings.Builder }

func (p *printer) line(format string, args ...any) {
	p.WriteString(strings.TrimRight(report.Printable(fmt.Sprintf(format, args...)), " ") + "\n")
}

func (p *printer) exchange(e *Exchange) {
	for _, step := range e.Steps {
		p.line("%s: %s", step.Stage, step.Detail)
		if step.Request != nil {
			p.message(step.Request)
		}
		if step.Reply != nil {
			p.line("reply: %d", step.Reply.Status)
			p.message(step.Reply)
		}
	}
	p.line("answer: %d", e.Response.Status)
	p.message(e.Response)
}

func (p *printer) message(m *Message) {
	for _, line := range m.lines {
		p.line("    %s: %s", line.Name, line.Value)
	}
	if m.Base64 {
		p.line("    (binary, shown in base64)")
	} else if m.Body != "" && len(m.lines) > 0 {
		p.line("")
	}
	for line := range strings.Lines(m.Body) {
		p.line("    %s", strings.TrimRight(line, "\r\n"))
	}
}
