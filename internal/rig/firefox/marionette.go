package firefox

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"time"

	"cookieclash/internal/rig/wait"
)

// Params are the parameters of a Marionette command.
type Params map[string]any

// marionette speaks Firefox's remote protocol: JSON after its length and a colon.
type marionette struct {
	conn   net.Conn
	reader *bufio.Reader
	sent   int
}

func dial(port string) (*marionette, error) {
	conn, err := net.Dial("tcp", net.JoinHostPort("127.0.0.1", port))
	if err != nil {
		return nil, err
	}
	m := &marionette{conn: conn, reader: bufio.NewReader(conn)}
	var greeting any
	return m, m.receive(&greeting)
}

func (m *marionette) receive(message any) error {
	if err := m.conn.SetDeadline(time.Now().Add(5 * wait.Patience)); err != nil {
		return err
	}
	var length int
	if _, err := fmt.Fscanf(m.reader, "%d:", &length); err != nil {
		return err
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(m.reader, body); err != nil {
		return err
	}
	return json.Unmarshal(body, message)
}

// Call sends a command, and decodes the value of its reply into result unless that is nil.
func (m *marionette) Call(command string, params Params, result any) error {
	m.sent++
	if params == nil {
		params = Params{}
	}
	body, err := json.Marshal([]any{0, m.sent, command, params})
	if err != nil {
		return err
	}
	if _, err := fmt.Fprintf(m.conn, "%d:%s", len(body), body); err != nil {
		return err
	}
	var failure *struct{ Error, Message string }
	var payload json.RawMessage
	if err := m.receive(&[]any{new(int), new(int), &failure, &payload}); err != nil {
		return fmt.Errorf("%s: %w", command, err)
	}
	if failure != nil {
		return fmt.Errorf("%s: %s: %s", command, failure.Error, failure.Message)
	}
	if result == nil {
		return nil
	}
	// Objects and lists come bare, and other values in a wrapper.
	var wrapper struct{ Value json.RawMessage }
	if json.Unmarshal(payload, &wrapper) == nil && wrapper.Value != nil {
		payload = wrapper.Value
	}
	return json.Unmarshal(payload, result)
}
