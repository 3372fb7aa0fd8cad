package gateway

import (
	"context"
	"slices"
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/browser"
)

// Visit is what happens when a page makes a request.
type Visit struct {
	// Preflight is nil if the browser needs none, and Actual if the preflight fails.
	Preflight, Actual *Outcome
	// Blocked says why the page cannot read the answer, and is empty if it can.
	Blocked string
	// Readable lists the response headers that the page can read.
	Readable []string
}

// Fetch plays a browser whose page makes a request to another origin.
func (g *Gateway) Fetch(ctx context.Context, page browser.Page, request Request, backend Backend) (visit Visit) {
	var unsafe []string
	for _, line := range request.Header {
		if !browser.IsSafelistedHeader(line.Name, line.Value) && !browser.IsForbiddenHeader(line.Name) {
			unsafe = append(unsafe, strings.ToLower(line.Name))
		}
	}
	slices.Sort(unsafe)
	if unsafe = slices.Compact(unsafe); len(unsafe) > 0 || !browser.IsSafelistedMethod(request.Method) {
		preflight := &Request{Method: aws.Options, Target: request.Target}
		preflight.Header.Add("Accept", "*/*")
		preflight.Header.Add("Origin", page.Origin)
		preflight.Header.Add(browser.RequestMethod, request.Method)
		if len(unsafe) > 0 {
			preflight.Header.Add(browser.RequestHeaders, strings.Join(unsafe, ","))
		}
		outcome := g.Trace(ctx, preflight, backend)
		visit.Preflight = &outcome
		if why := page.CheckPreflight(outcome.Response.Status, outcome.Response.Header, request.Method, unsafe); why != "" {
			visit.Blocked = "the preflight " + why
			return visit
		}
	}
	request.Header = slices.Clone(request.Header)
	request.Header.Set("Origin", page.Origin)
	request.Header.setDefault("Accept", "*/*")
	outcome := g.Trace(ctx, &request, backend)
	visit.Actual = &outcome
	if why := page.CheckAnswer(outcome.Response.Header); why != "" {
		visit.Blocked = "the answer " + why
		if g.rest && outcome.proxied {
			visit.Blocked += "; behind a proxy integration, the backend must send the CORS headers"
		}
		return visit
	}
	for _, line := range outcome.Response.Header {
		if page.CanRead(outcome.Response.Header, line.Name) && !browser.Has(visit.Readable, line.Name) {
			visit.Readable = append(visit.Readable, line.Name)
		}
	}
	return visit
}
