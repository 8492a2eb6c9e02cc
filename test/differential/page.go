package differential

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"fmt"
	"html"
	"net/http"
)

//go:embed page.js
var pageScript string

// command is a request for page.js to make.
type command struct {
	Action string `json:"action"`
	URL    string `json:"url"`
	Method string `json:"method"`
}

// respond sends a load's cookies and, for a document, the requests that it is to make.
func (p *Player) respond(w http.ResponseWriter, id int) {
	l, header := &p.loads[id], w.Header()
	assigned := []string{}
	if l.Script {
		assigned = append(assigned, l.SetCookie...)
	} else {
		header["Set-Cookie"] = l.SetCookie
	}
	header.Set("Cache-Control", "no-store")
	// A nil entry keeps net/http from adding its own.
	header["Date"] = nil
	if l.Date != "" {
		header.Set("Date", l.Date)
	}
	if l.action() == "fetch" {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	commands := []command{}
	for _, child := range l.children {
		commands = append(commands, command{p.loads[child].action(), p.address(child), cmp.Or(p.loads[child].Method, "GET")})
	}
	// Strings always marshal.
	program, _ := json.Marshal(map[string]any{"assigned": assigned, "commands": commands, "report": fmt.Sprint("/?run=", p.run)})
	header.Set("Content-Type", "text/html; charset=utf-8")
	fmt.Fprintf(w, `<!doctype html><link rel="icon" href="data:,"><body hidden data-program="%s"><script>%s</script>`,
		html.EscapeString(string(program)), pageScript)
}

func (l *load) action() string {
	switch {
	case len(l.Frames) == 0:
		return "navigate"
	case l.Frame:
		return "frame"
	default:
		return "fetch"
	}
}
