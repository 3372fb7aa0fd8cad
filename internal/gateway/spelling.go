package gateway

import (
	"bytes"
	"context"
	"net"
	"strings"
	"sync"
)

// net/http changes the case of header names, and API Gateway keeps it. So each
// connection remembers the start of its current request, to look the names up in.

const maxRemembered = 16 << 10

type spellingListener struct{ net.Listener }

func (l spellingListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &spellingConn{Conn: conn}, nil
}

type spellingConn struct {
	net.Conn
	mutex sync.Mutex
	head  []byte
}

func (c *spellingConn) Read(buffer []byte) (int, error) {
	n, err := c.Conn.Read(buffer)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.head = append(c.head, buffer[:min(n, maxRemembered-len(c.head))]...)
	return n, err
}

type connectionKey struct{}

func withConnection(ctx context.Context, conn net.Conn) context.Context {
	return context.WithValue(ctx, connectionKey{}, conn)
}

// respell restores the client's spelling. It is called once the whole request has been read.
func respell(ctx context.Context, header Header) {
	c, _ := ctx.Value(connectionKey{}).(*spellingConn)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	head, _, _ := bytes.Cut(c.head, []byte("\r\n\r\n"))
	for line := range strings.Lines(string(head)) {
		name, _, _ := strings.Cut(line, ":")
		for i := range header {
			if strings.EqualFold(header[i].Name, name) {
				header[i].Name = name
			}
		}
	}
	c.head = c.head[:0]
}
