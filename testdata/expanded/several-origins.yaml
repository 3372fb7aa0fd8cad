swagger: "2.0"
info:
  title: Notes
  version: "1"
produces: [application/json]

x-amazon-apigateway-request-validators:
  all:
    validateRequestBody: true
    validateRequestParameters: true
  none:
    validateRequestBody: false
    validateRequestParameters: false
x-amazon-apigateway-request-validator: all

securityDefinitions:
  key:
    type: apiKey
    name: x-api-key
    in: header

paths:
  /notes/{id}:
    parameters:
      - {name: id, in: path, required: true, type: string}
    put:
      security:
        - key: []
      parameters:
        - {name: If-Match, in: header, required: true, type: string}
        - name: note
          in: body
          schema:
            $ref: "#/definitions/Note"
      responses:
        "200":
          description: Stored
          headers:
            ETag:
              type: string
            Access-Control-Allow-Origin:
              type: string
            Access-Control-Allow-Credentials:
              type: string
            Access-Control-Expose-Headers:
              type: string
            Vary:
              type: string
      x-amazon-apigateway-integration:
        type: http
        httpMethod: PUT
        uri: https://backend.example.com/notes/{id}
        requestParameters:
          integration.request.path.id: method.request.path.id
          integration.request.header.If-Match: method.request.header.If-Match
        responses:
          default:
            statusCode: "200"
            responseParameters:
              method.response.header.ETag: integration.response.header.ETag
              method.response.header.Access-Control-Allow-Origin: "'https://app.example.com'"
              method.response.header.Access-Control-Allow-Credentials: "'true'"
              method.response.header.Access-Control-Expose-Headers: "'ETag'"
              method.response.header.Vary: "'Origin'"
            responseTemplates:
              application/json: |-
                #set($corsOrigin = '')
                #foreach($corsName in $input.params().header.keySet())
                #if($corsName.toLowerCase() == 'origin')
                #set($corsOrigin = $input.params().header.get($corsName))
                #end
                #end
                #if($corsOrigin == 'https://app.example.com' || $corsOrigin.matches('https://[a-z0-9-]+\.preview\.example\.com'))
                #set($context.responseOverride.header.Access-Control-Allow-Origin = $corsOrigin)
                #end
                $input.body
    options:
      summary: CORS preflight
      security: []
      responses:
        "200":
          description: The request may proceed
          headers:
            Access-Control-Allow-Origin:
              type: string
            Access-Control-Allow-Methods:
              type: string
            Access-Control-Allow-Headers:
              type: string
            Access-Control-Allow-Credentials:
              type: string
            Access-Control-Max-Age:
              type: string
            Vary:
              type: string
      x-amazon-apigateway-request-validator: none
      x-amazon-apigateway-integration:
        type: mock
        passthroughBehavior: never
        contentHandling: CONVERT_TO_TEXT
        requestTemplates:
          application/json: '{"statusCode": 200}'
        responses:
          default:
            statusCode: "200"
            contentHandling: CONVERT_TO_TEXT
            responseParameters:
              method.response.header.Access-Control-Allow-Origin: "'https://app.example.com'"
              method.response.header.Access-Control-Allow-Methods: "'PUT,OPTIONS'"
              method.response.header.Access-Control-Allow-Headers: "'Content-Type,x-api-key,If-Match'"
              method.response.header.Access-Control-Allow-Credentials: "'true'"
              method.response.header.Access-Control-Max-Age: "'600'"
              method.response.header.Vary: "'Origin'"
            responseTemplates:
              application/json: |
                #set($corsOrigin = '')
                #foreach($corsName in $input.params().header.keySet())
                #if($corsName.toLowerCase() == 'origin')
                #set($corsOrigin = $input.params().header.get($corsName))
                #end
                #end
                #if($corsOrigin == 'https://app.example.com' || $corsOrigin.matches('https://[a-z0-9-]+\.preview\.example\.com'))
                #set($context.responseOverride.header.Access-Control-Allow-Origin = $corsOrigin)
                #end

  /internal/health:
    get:
      responses:
        "204":
          description: Healthy
      x-amazon-apigateway-integration:
        type: mock
        requestTemplates:
          application/json: '{"statusCode": 204}'
        responses:
          default:
            statusCode: "204"

definitions:
  Note:
    type: object
    required: [text]
    properties:
      text:
        type: string

x-amazon-apigateway-gateway-responses:
  DEFAULT_4XX:
    responseParameters:
      gatewayresponse.header.Access-Control-Allow-Origin: "'https://app.example.com'"
      gatewayresponse.header.Access-Control-Allow-Credentials: "'true'"
  DEFAULT_5XX:
    responseParameters:
      gatewayresponse.header.Access-Control-Allow-Origin: "'https://app.example.com'"
      gatewayresponse.header.Access-Control-Allow-Credentials: "'true'"
