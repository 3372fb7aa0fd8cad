package gateway

import (
	"github.com/gatespec/gatespec/internal/vtl"
)

// mock takes the backend's status from the request template.
func (x *exchange) mock(i *integration) *failure {
	body, refusal := x.requestBody(i)
	if refusal != nil {
		return refusal
	}
	status, isInteger := vtl.MockStatus(string(body))
	switch {
	case isInteger:
		x.note("mock", "status %d", status)
	case len(i.templates) == 0:
		status = 200
	default:
		return fail(misconfigured, "a mock needs an integer statusCode, and its request is %s", quote(excerpt(body)))
	}
	return x.mapResponse(i, &Response{Status: status})
}
