package transform_test

import (
	"fmt"
	"log"

	"github.com/gatespec/gatespec/openapi"
	"github.com/gatespec/gatespec/transform"
)

func ExampleExpand() {
	doc, err := openapi.Load("../testdata/examples/orders.yaml", openapi.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := transform.Expand(doc, transform.Options{}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(doc.APIs()[0].Operations())
	// Output: [GET /orders/{id} OPTIONS /orders/{id}]
}
