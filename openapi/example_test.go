package openapi_test

import (
	"fmt"
	"log"

	"github.com/gatespec/gatespec/openapi"
)

func ExampleLoad() {
	doc, err := openapi.Load("../testdata/examples/sam-template.yaml", openapi.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, api := range doc.APIs() {
		for _, op := range api.Operations() {
			fmt.Println(api.Resource.LogicalID, api.Target(), op, op.Integrations[0].Type, "on line", op.Entry.KeyPosition().Line)
		}
	}
	// Output: Api rest ANY /{proxy+} aws_proxy on line 20
}

func ExampleSet() {
	doc, err := openapi.Parse("api.yaml", []byte("openapi: 3.0.1  # kept\ninfo:\n    title: Orders\n"), openapi.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := openapi.Set(doc.Root().Get("info"), "version", "1.0"); err != nil {
		log.Fatal(err)
	}
	text, err := doc.Bytes("")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(text))
	// Output:
	// openapi: 3.0.1  # kept
	// info:
	//     title: Orders
	//     version: '1.0'
}
