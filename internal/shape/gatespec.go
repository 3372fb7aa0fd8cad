package shape

import "github.com/gatespec/gatespec/internal/tree"

// These shapes serve editors only. The steps that read the keys check them.

var (
	textOrTexts = &Shape{Kind: tree.List, Each: text, Or: []*Shape{text}}

	// The mapping is left open, for the spellings of SAM and Serverless Framework.
	corsFlag = &Shape{Kind: tree.Map, Or: []*Shape{flag, text, texts}, Fields: []Field{
		key("origins", textOrTexts).doc("The origins that may call, such as https://app.example.com or https://*.example.com."),
		key("methods", textOrTexts).doc("Replaces each path's own methods."),
		key("headers", textOrTexts).doc("Request headers besides the derived ones."),
		key("exposeHeaders", textOrTexts).doc("Response headers that pages may read, besides the declared ones."),
		key("credentials", flag).doc("Allows cookies and other credentials."),
		key("maxAge", number).doc("How many seconds a browser may cache a preflight."),
		key("cacheControl", text).doc("The Cache-Control of preflights."),
		key("errorOrigin", oneOf("first", "any", "request", "none")).doc("Who may read the gateway's own errors."),
	}}
)

// ownKeys lists gatespec's keys in a shape.
func ownKeys(s *Shape) []Field {
	if s != Root && s != PathItem && s != Operation && s != Integration {
		return nil
	}
	const cors = "CORS: true, false, an origin, a list of origins, or settings."
	return []Field{
		key("cors", corsFlag).doc(cors), key("x-cors", corsFlag).doc(cors),
		key("x-gatespec-ignore", textOrTexts).doc("Rules to silence here and below."),
	}
}
