// Package viewtest takes the page's script through the same pages in each browser, and in a watch.
package viewtest

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cookieclash/internal/journal"
	"cookieclash/internal/rig/testsite"
	"cookieclash/internal/rig/wait"
)

const (
	// App is on the site that the tests watch.
	App = "https://app.example.com/"
	// Other is not watched.
	Other = "https://other.test/"

	fields = `<input name="q" type="search"><input name="üser"><input name="pass" type="password">`
	form   = `<form method="post" action="/home">` + fields + `<a href="/help" onclick="return false">Help</a><button>Go</button></form>`
)

var pages = map[string]string{
	"/login": form,
	"/home":  `<a href="/login?next=/home&lang=en">In</a><a href="/login?lang=de">Ein</a><input type="password" style="opacity: 0">`,
	"/app":   `<link rel="stylesheet" href="/style"><div class="shut">` + fields + `</div>`,
}

// Tab is a browser's tab.
type Tab interface {
	Navigate(address string) error
	Eval(script string, result any) error
}

// Tour is a visit to the pages. Its methods fail the test.
type Tour struct {
	*testing.T
	Tab Tab
	// Entries gives all that has been recorded.
	Entries func() ([]journal.Entry, error)

	withPort func(string) string
	seen     int
}

// Start serves the pages.
func Start(t *testing.T, tab Tab) *Tour {
	plain, secure := testsite.Listen(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/style" {
			w.Header().Set("Content-Type", "text/css")
			_, _ = io.WriteString(w, ".shut { display: none }")
			return
		}
		_, _ = io.WriteString(w, `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><body>`+pages[r.URL.Path])
	}))
	t.Cleanup(plain.Close)
	t.Cleanup(secure.Close)
	return &Tour{T: t, Tab: tab, withPort: func(address string) string { return testsite.WithPort(address, plain, secure) }}
}

// ReadWith takes the entries from an extension's page, as a panel would.
func (t *Tour) ReadWith(eval func(string, any) error, store string) {
	t.Entries = func() ([]journal.Entry, error) {
		var text string
		var batch journal.Batch
		err := eval(fmt.Sprintf(`chrome.runtime.sendMessage({ method: "readJournal", args: [%q, 0, 2 ** 30] }).then((r) => r.value)`, store), &text)
		if err == nil {
			err = json.Unmarshal([]byte(text), &batch)
		}
		return batch.Entries, err
	}
}

// Visit opens a page, which must give these views and no others.
func (t *Tour) Visit(address string, views ...string) {
	t.Helper()
	require.NoError(t, t.Tab.Navigate(t.withPort(address)))
	t.Expect(views...)
}

// Do runs statements in the page, where $ finds an element.
func (t *Tour) Do(script string, views ...string) {
	t.Helper()
	require.NoError(t, t.Tab.Eval("(() => { const $ = (s) => document.querySelector(s); "+script+" })()", nil))
	t.Expect(views...)
}

// Expect waits for the next views. Those of different documents come in no fixed order.
func (t *Tour) Expect(want ...string) {
	t.Helper()
	var got []string
	var whole []journal.View
	err := wait.Until(fmt.Sprint(want), func() (bool, error) {
		entries, err := t.Entries()
		entries = slices.DeleteFunc(entries, func(e journal.Entry) bool { return e.View == nil })
		got, whole = nil, nil
		for i := t.seen; i < len(entries); i++ {
			require.WithinDuration(t, time.Now(), entries[i].View.At.Time(), 10*wait.Patience)
			got, whole = append(got, describe(&entries[i])), append(whole, *entries[i].View)
		}
		return len(got) >= len(want), err
	})
	require.ElementsMatch(t, want, got, "%+v\n%v", whole, err)
	require.NoError(t, err)
	t.seen += len(got)
}

var formNames = strings.NewReplacer(digestOf("üser\npass\n1"), "login", digestOf("\nnew\n2"), "change")

func digestOf(names string) string {
	hash := fnv.New32a()
	hash.Write([]byte(names))
	return fmt.Sprintf("%x", hash.Sum32())
}

// describe gives a line such as "/login frame login submitted".
func describe(e *journal.Entry) string {
	address, err := url.Parse(e.URL)
	if err != nil {
		return err.Error()
	}
	parts := []string{address.Path + address.Fragment}
	if e.View.Frame != 0 && len(e.Frames) == 1 {
		parts = append(parts, "frame")
	}
	parts = append(parts, formNames.Replace(e.View.Form))
	if e.View.Submitted {
		parts = append(parts, "submitted")
	}
	for _, link := range e.View.Links {
		parts = append(parts, "links:"+formNames.Replace(link))
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}
