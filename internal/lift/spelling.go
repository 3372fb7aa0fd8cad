package lift

import (
	"strings"

	"github.com/gatespec/gatespec/internal/aws"
)

// Spelling returns the template's word for a key or keyword of a definition, or word itself.
func (a *API) Spelling(word string) string {
	tables := []map[string]string{integrationKeys, responseKeys, validatorKeys, apiKeys, authorizerKeys}
	special := map[string]string{aws.Integration: "Integration", aws.RequestValidator: "RequestValidatorId", "authorizerCredentials": "AuthorizerCredentials"}
	if a.Type == V2API {
		tables = []map[string]string{v2IntegrationKeys, corsKeys, authorizerKeys}
		special = map[string]string{
			aws.Integration: "Target", aws.CORS: "CorsConfiguration", "authorizerCredentials": "AuthorizerCredentialsArn",
			"jwtConfiguration": "JwtConfiguration", "responseParameters": "ResponseParameters",
		}
	}
	switch {
	case special[word] != "":
		return special[word]
	case word == aws.TypeAWSProxy, word == aws.TypeHTTPProxy, strings.HasPrefix(word, "when_no_"):
		return strings.ToUpper(word)
	case word == strings.ToLower(word) && word != "uri" && !strings.HasPrefix(word, aws.Prefix): // it may be plain English
		return word
	}
	for _, table := range tables {
		for property, key := range table {
			if key == word {
				return property
			}
		}
	}
	return word
}
