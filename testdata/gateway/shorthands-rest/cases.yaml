cases:
  - request: {path: /lambda}
    backend: {json: {statusCode: 200, body: hello}}
    expect: {status: 200, body: hello, backendRequest: {path: /2015-03-31/functions/shop-list/invocations}}
  - request: {path: '/http/7/a/b%20c?q=1'}
    backend: {status: 418}
    expect: {status: 418, backendRequest: {method: GET, path: /v1/http/7/a/b%20c, query: {q: '1'}}}
  - name: an example stays text
    request: {path: /mock}
    expect: {status: 201, json: {note: '#if($x) costs $5, ${y} ]]# ## no comment'}}
  - name: a message cannot add fields
    request: {method: POST, path: /sqs, body: 'a&DelaySeconds=9'}
    backend: {json: {SendMessageResponse: {SendMessageResult: {MessageId: m-1}}}}
    expect: {status: 202, json: {messageId: m-1}, backendRequest: {path: /123456789012/jobs.fifo}}
  - request: {method: POST, path: '/all?page=1', json: {name: a}}
    expect: {status: 204}
  - request: {method: POST, path: /all, json: {name: a}}
    expect: {status: 400, jsonSubset: {type: BAD_REQUEST_PARAMETERS}}
  - name: details with quotes stay JSON
    request: {method: POST, path: /body, json: {name: 'x"'}}
    expect: {status: 400, jsonSubset: {type: BAD_REQUEST_BODY, message: Invalid request body}}
  - request: {method: POST, path: '/parameters?page=1', json: {}}
    expect: {status: 204}
  - request: {path: /nowhere}
    expect: {status: 403, jsonSubset: {type: MISSING_AUTHENTICATION_TOKEN}}
