cases:
  - name: the second origin reads a refusal
    request: {method: PUT, path: /files/a, origin: 'https://b.example.com', credentials: true, headers: {X-Tenant: t}}
    expect: {status: 403, json: {message: Missing Authentication Token}}
  - name: a proxy that sends no CORS headers cannot be read
    request: {method: PUT, path: /files/a, origin: 'https://a.example.com', headers: {X-Tenant: t, Authorization: AWS4-HMAC-SHA256 x}, bodyBase64: /wA=}
    backend: {json: {statusCode: 200}}
    expect: {readable: false, backendRequest: {jsonSubset: {body: /wA=, isBase64Encoded: true}}}
  - name: a mock survives the binary wildcard
    request: {path: /health, origin: 'https://b.example.com'}
    expect: {json: {ok: true}}
