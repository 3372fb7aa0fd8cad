stage: live
cases:
  - name: a token of the wrong form is refused without a call
    request: {path: /notes, headers: {X-Token: other}}
    expect: {status: 401, backendCalls: 0}
  - name: the function refuses
    request: {path: /notes, headers: {X-Token: t-1}}
    backend: {headers: {X-Amz-Function-Error: Unhandled}, json: {errorMessage: Unauthorized}}
    expect: {status: 401, backendRequest: {path: /2015-03-31/functions/Doorman/invocations, jsonSubset: {type: TOKEN, authorizationToken: t-1}}}
  - name: functions go by their logical names
    request: {path: /notes, headers: {X-Token: t-2}}
    backend:
      - json: {principalId: u7, policyDocument: {Statement: {Action: 'execute-api:*', Effect: Allow, Resource: '*/live/GET/*'}}}
      - json: []
    expect: {json: [], backendRequest: {path: /2015-03-31/functions/Reader/invocations, json: {table: notes, user: u7}}}
  - name: no success is pretended
    request: {path: /unwired}
    expect: {status: 501}
