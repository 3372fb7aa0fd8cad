package cors_test

import (
	"fmt"
	"log"

	"github.com/gatespec/gatespec/cors"
	"github.com/gatespec/gatespec/openapi"
)

func ExampleApply() {
	doc, err := openapi.Parse("api.yaml", []byte("openapi: 3.0.1\npaths:\n  /orders:\n    post: {}\n"), openapi.Options{})
	if err != nil {
		log.Fatal(err)
	}
	api := doc.APIs()[0]
	if _, err := cors.Apply(api, cors.Options{Origins: []string{"https://app.example.com"}}); err != nil {
		log.Fatal(err)
	}
	preflight := api.Paths()[0].Operation("OPTIONS")
	for _, header := range preflight.Integrations[0].Responses()[0].Parameters() {
		fmt.Println(header.Key(), header.Text())
	}
	// Output:
	// method.response.header.Access-Control-Allow-Origin 'https://app.example.com'
	// method.response.header.Access-Control-Allow-Methods 'POST,OPTIONS'
	// method.response.header.Access-Control-Allow-Headers 'Content-Type'
}
