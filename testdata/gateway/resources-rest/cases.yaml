apiKeys: [k]
cases:
  - request: {method: POST, path: '/orders?shop=a'}
    expect: {status: 403}
  - request: {method: POST, path: /orders, headers: &key {x-api-key: k}}
    expect: {status: 400, json: {message: 'Missing required request parameters: [shop]'}}
  - name: a model inside a model
    request: {method: POST, path: '/orders?shop=a', headers: *key, json: {lines: [{sku: 7}]}}
    expect: {status: 422}
  - request: &order {method: POST, path: '/orders?shop=a', headers: *key, json: {note: null, lines: [{sku: tea}]}}
    backend: {json: {url: /orders/7}}
    expect: {status: 201, headers: {Location: /orders/7}, backendRequest: {method: PUT, path: /a}}
  - request: *order
    backend: {status: 503}
    expect: {status: 502}
  - request: {path: /orders/7, headers: {Authorization: t}}
    expect: {status: 401}
  - request: {method: PUT, path: /orders/7, headers: {X-Token: t, Content-Type: image/png}, bodyBase64: /wA=}
    backend:
      - json: {principalId: u, policyDocument: {Statement: [{Action: '*', Effect: Allow, Resource: '*'}]}}
      - json: {statusCode: 204}
    expect: {status: 204, backendRequest: {path: /2015-03-31/functions/Reader/invocations, jsonSubset: {body: /wA=, pathParameters: {id: '7'}}}}
  - name: a method whose parent is elsewhere is not served
    request: {path: /elsewhere-SharedParent}
    expect: {status: 403}
