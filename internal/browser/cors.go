// Package browser holds what the Fetch standard says a browser does about CORS.
package browser

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
)

// The CORS response headers.
const (
	AllowOrigin      = "Access-Control-Allow-Origin"
	AllowMethods     = "Access-Control-Allow-Methods"
	AllowHeaders     = "Access-Control-Allow-Headers"
	AllowCredentials = "Access-Control-Allow-Credentials"
	ExposeHeaders    = "Access-Control-Expose-Headers"
	MaxAge           = "Access-Control-Max-Age"
)

// OriginProblem says why a browser would never send text as its Origin, which
// is compared byte for byte. It also gives the origin that was likely meant.
func OriginProblem(text string) (problem, better string) {
	scheme, rest, hasScheme := strings.Cut(text, "://")
	switch {
	case text == "null":
		return "any site can send null, from a sandboxed frame", ""
	case strings.ContainsFunc(text, func(r rune) bool { return r > '~' }):
		return "browsers send a host in its ASCII (xn--) form", ""
	case strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-._:/[]") != "":
		return "it holds a character that no origin has", ""
	case !hasScheme:
		if problem, _ := OriginProblem("https://" + text); problem == "" {
			better = "https://" + text
		}
		return "it has no scheme", better
	case strings.Contains(rest, "/"):
		host, path, _ := strings.Cut(rest, "/")
		if path == "" {
			return "it ends in a slash", scheme + "://" + host
		}
		return "it has a path", scheme + "://" + host
	case text != strings.ToLower(text):
		return "browsers send it in lower case", strings.ToLower(text)
	case scheme == "" || scheme[0] < 'a' || strings.ContainsAny(scheme, "_:/[]"):
		return "its scheme is malformed", ""
	}
	host, port, hasPort := rest, "", false
	if at := strings.LastIndexByte(rest, ':'); at > strings.LastIndexByte(rest, ']') {
		host, port, hasPort = rest[:at], rest[at+1:], true
	}
	number, err := strconv.ParseUint(port, 10, 16)
	switch {
	case !isHost(host):
		return "its host is malformed", ""
	case hasPort && (err != nil || strconv.FormatUint(number, 10) != port):
		return "its port is malformed", ""
	case scheme == "https" && port == "443", scheme == "http" && port == "80":
		return "browsers leave out the default port", scheme + "://" + host
	}
	return "", ""
}

func isHost(host string) bool {
	if inner, bracketed := strings.CutPrefix(host, "["); bracketed {
		address, err := netip.ParseAddr(strings.TrimSuffix(inner, "]"))
		return err == nil && address.Is6() && strings.HasSuffix(inner, "]")
	}
	return !strings.ContainsAny(host, "+:[]") && !slices.Contains(strings.Split(strings.TrimSuffix(host, "."), "."), "")
}

// IsSafelistedMethod reports whether a method needs no mention in a preflight's answer.
func IsSafelistedMethod(method string) bool {
	return method == "GET" || method == "HEAD" || method == "POST"
}

// IsAlwaysExposed reports whether a page can read a response header unasked.
func IsAlwaysExposed(name string) bool {
	return slices.Contains([]string{
		"cache-control", "content-language", "content-length", "content-type", "expires", "last-modified", "pragma",
	}, strings.ToLower(name))
}

// IsForbiddenHeader reports whether only the browser itself can set a request header.
func IsForbiddenHeader(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, "sec-") || strings.HasPrefix(name, "proxy-") || slices.Contains([]string{
		"accept-charset", "accept-encoding", "access-control-request-headers", "access-control-request-method",
		"connection", "content-length", "cookie", "cookie2", "date", "dnt", "expect", "host", "keep-alive", "origin",
		"referer", "set-cookie", "te", "trailer", "transfer-encoding", "upgrade", "via",
	}, name)
}

// List splits a header's value at its commas.
func List(value string) []string {
	var items []string
	for item := range strings.SplitSeq(value, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Has reports whether names holds a header name, in any case.
func Has(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
