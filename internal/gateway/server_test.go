package gateway_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gatespec/gatespec/internal/gateway"
)

// serve runs g on loopback until the test ends, and returns its URL.
func serve(t testing.TB, g *gateway.Gateway, backend gateway.Backend) (*gateway.Server, string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	server := &gateway.Server{Backend: backend, Log: func(*gateway.Request, gateway.Outcome, time.Duration) {}}
	server.Use(g)
	done := make(chan error)
	go func() { done <- server.Serve(t.Context(), listener) }()
	t.Cleanup(func() { assert.NoError(t, <-done) })
	return server, "http://" + listener.Addr().String()
}

func newClient(t testing.TB) *http.Transport {
	transport := &http.Transport{MaxIdleConnsPerHost: 64}
	t.Cleanup(transport.CloseIdleConnections)
	return transport
}

func send(client *http.Transport, method, address, body string, header http.Header) (status int, answer string, err error) {
	request, err := http.NewRequestWithContext(context.Background(), method, address, strings.NewReader(body))
	if err != nil {
		return 0, "", err
	}
	if header != nil {
		request.Header = header
	}
	response, err := client.RoundTrip(request)
	if err != nil {
		return 0, "", err
	}
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	return response.StatusCode, string(data), err
}

func parseURL(t *testing.T, text string) *url.URL {
	address, err := url.Parse(text)
	require.NoError(t, err)
	return address
}

const echo = `
openapi: 3.0.1
paths:
  /echo/{id}:
    get:
      responses: {'200': {description: OK}}
      x-amazon-apigateway-integration:
        type: mock
        requestTemplates: {application/json: '{"statusCode": 200}'}
        responses: {default: {statusCode: '200', responseTemplates: {application/json: '%s'}}}
`

func TestLosesNoAnswerWhileReloading(t *testing.T) {
	const clients, requests = 64, 20_000
	version := func(n int64) *gateway.Gateway {
		return deploy(t, fmt.Sprintf(echo, fmt.Sprintf(`$input.params("id") $context.httpMethod %d`, n)), gateway.Options{})
	}
	server, address := serve(t, version(0), nil)
	client := newClient(t)
	var next, answered atomic.Int64
	var versions sync.Map
	var group sync.WaitGroup
	for range clients {
		group.Go(func() {
			for id := next.Add(1); id <= requests; id = next.Add(1) {
				if id%200 == 0 {
					server.Use(version(id))
				}
				_, body, err := send(client, "GET", fmt.Sprint(address, "/echo/", id), "", nil)
				if seen, own := strings.CutPrefix(body, fmt.Sprint(id, " GET ")); own && err == nil {
					answered.Add(1)
					versions.Store(seen, true)
				}
			}
		})
	}
	group.Wait()
	assert.EqualValues(t, requests, answered.Load())
	count := 0
	for range versions.Range {
		count++
	}
	assert.Greater(t, count, 10, "the definitions that answered")
}

func TestKeepsTheCaseOfHeaderNames(t *testing.T) {
	_, address := serve(t, deploy(t, fmt.Sprintf(echo, "$input.params().header.keySet()"), gateway.Options{}), nil)
	client := newClient(t)
	for _, name := range []string{"x-MiXed", "X-MIXED"} {
		_, body, err := send(client, "GET", address+"/echo/1", "", http.Header{name: {"1"}})
		require.NoError(t, err)
		assert.Contains(t, body, name)
	}
}

func TestCallsOnlyTheGivenBackend(t *testing.T) {
	forbidden := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("an address that was not given was called") }))
	defer forbidden.Close()
	backend := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", forbidden.URL)
		w.WriteHeader(http.StatusFound)
		_, _ = io.WriteString(w, r.RequestURI)
	}))
	defer backend.Close()
	definition := strings.NewReplacer("http://backend.invalid", forbidden.URL, "timeoutInMillis: 50", "").Replace(proxy)
	g, path := deploy(t, definition, gateway.Options{}), "/@"+forbidden.Listener.Addr().String()+"/a%2Fb?q=x%20y"

	_, address := serve(t, g, gateway.Endpoints{HTTP: parseURL(t, backend.URL+"/base/")}.Backend())
	status, body, err := send(newClient(t), "GET", address+path, "", nil)
	require.NoError(t, err)
	assert.Equal(t, http.StatusFound, status)
	assert.Equal(t, "/base"+path, body)

	_, address = serve(t, g, gateway.Endpoints{}.Backend())
	status, _, err = send(newClient(t), "GET", address+path, "", nil)
	require.NoError(t, err)
	assert.Equal(t, http.StatusCreated, status)
}

func BenchmarkMockRoute(b *testing.B) {
	const body = `{"status": "ok"}`
	bare := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_, _ = io.WriteString(w, body)
	}))
	defer bare.Close()
	_, mock := serve(b, deploy(b, fmt.Sprintf(echo, body), gateway.Options{}), nil)
	for _, server := range []struct{ name, address string }{{"bare", bare.URL}, {"gateway", mock}} {
		b.Run(server.name, func(b *testing.B) {
			client := newClient(b)
			b.SetParallelism(16)
			b.RunParallel(func(turns *testing.PB) {
				for turns.Next() {
					if _, got, err := send(client, "GET", server.address+"/echo/1", "", nil); got != body {
						b.Errorf("got %q, %v", got, err)
					}
				}
			})
			b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "requests/s")
		})
	}
}
