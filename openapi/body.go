package openapi

import (
	"github.com/gatespec/gatespec/internal/aws"
	"github.com/gatespec/gatespec/internal/tree"
)

// Body is a request or response body of one media type.
type Body struct {
	MediaType string
	// Schema is as written, so it may be a $ref. Schema and Example may be nil.
	Schema, Example *Node
}

// Response is a method response.
type Response struct {
	Status string
	// Entry is the value under the status, and Node the value it leads to,
	// which is nil for a $ref that leads nowhere.
	Entry, Node *Node

	operation *Operation
}

// Headers returns the mapping of declared headers, or nil.
func (r *Response) Headers() *Node { return r.operation.Item.API.Resolve(r.Node.Get("headers")) }

// Bodies lists what the response may carry.
func (r *Response) Bodies() []Body {
	api := r.operation.Item.API
	if api.Dialect() == OpenAPI3 {
		return api.content(r.Node)
	}
	if r.Node.Get("schema") == nil && r.Node.Get("examples") == nil {
		return nil
	}
	var bodies []Body
	for _, mediaType := range r.operation.swaggerTypes("produces") {
		bodies = append(bodies, Body{mediaType, r.Node.Get("schema"), r.Node.Get("examples", mediaType)})
	}
	return bodies
}

// MediaTypes lists the types that the response declares, with or without a schema.
func (r *Response) MediaTypes() []string {
	if r.operation.Item.API.Dialect() == Swagger2 {
		return r.operation.declaredTypes("produces")
	}
	return tree.Keys(r.Node.Get("content"))
}

// RequestBodies lists what the operation accepts.
func (o *Operation) RequestBodies() []Body {
	api := o.Item.API
	if api.Dialect() == OpenAPI3 {
		return api.content(api.Resolve(o.Node.Get("requestBody")))
	}
	var schema *Node
	for _, parameter := range o.Parameters {
		if parameter.In == "body" {
			schema = parameter.Node.Get("schema")
		}
	}
	if schema == nil && o.declaredTypes("consumes") == nil {
		return nil
	}
	var bodies []Body
	for _, mediaType := range o.swaggerTypes("consumes") {
		bodies = append(bodies, Body{MediaType: mediaType, Schema: schema})
	}
	return bodies
}

func (a *API) content(holder *Node) []Body {
	var bodies []Body
	for _, media := range a.entries(holder.Get("content")) {
		body := Body{MediaType: media.Key(), Schema: media.Get("schema"), Example: media.Get("example")}
		if examples := media.Get("examples").Entries(); body.Example == nil && len(examples) > 0 {
			body.Example = a.Resolve(examples[0]).Get("value")
		}
		bodies = append(bodies, body)
	}
	return bodies
}

func (o *Operation) declaredTypes(key string) []string {
	if own := o.Node.Get(key); own != nil {
		return tree.Texts(own)
	}
	return tree.Texts(o.Item.API.Root.Get(key))
}

func (o *Operation) swaggerTypes(key string) []string {
	if types := o.declaredTypes(key); types != nil {
		return types
	}
	return []string{aws.JSON}
}
