// Package story plays scripted logins in a real Chromium or Firefox that has the extension, against a loopback server.
package story

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Story is one login, broken or healthy, with its right answer.
type Story struct {
	ID    string
	Cause string
	// Ways names those in which the story is played. None means all.
	Ways []Way
	// Play is another name for Ways.
	Play []Way
	// Routes are keyed by "host/path", with no port. Any other address gets an empty page.
	Routes          map[string]Route
	Steps           []Step
	Right           Right
	BlockThirdParty bool
	BlockAllCookies bool
	TraceScripts    bool
}

// PlayedIn lists the story's ways.
func (s Story) PlayedIn() []Way {
	if named := slices.Concat(s.Ways, s.Play); len(named) > 0 {
		return named
	}
	return Ways
}

// Route lists the answers to one address, which are used in turn. The last one repeats.
type Route []Answer

// UnmarshalJSON also takes a lone answer.
func (r *Route) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		data = fmt.Appendf(nil, "[%s]", data)
	}
	return decode(data, (*[]Answer)(r))
}

// Answer is a response, and what a request must carry to get it.
type Answer struct {
	// Set holds Set-Cookie lines, in which "{n}" counts the route's requests, and "{token}" is Rotate's next value.
	Set []string
	// To is where a 302 leads.
	To      string
	Status  int
	Headers map[string]string
	// Delay is in milliseconds.
	Delay int
	// CORS is the allowed origin, where that is not the request's own.
	CORS string
	HTML string
	// JS runs on each load. If its value is a promise, the player waits for it.
	JS string
	// Body is sent as it is, in place of a page.
	Body string
	// Effect says that an accepted request changes something on the server.
	Effect bool

	// Basic asks for HTTP Basic authentication first, and takes any password.
	Basic bool
	// Rotate names a cookie that is good for one use: "good-0", then the "{token}" of each accepted answer.
	Rotate string
	// Revoke makes a spent token end the login.
	Revoke bool
	// Need is the name and value of a cookie without which the request is denied.
	Need []string
	// Read is "first" (the default), "last", or "brittle", which stops at a value with a quote inside.
	Read string
	// Max is the most bytes of Cookie that are accepted.
	Max int
	// Poison names a cookie whose arrival denies the request.
	Poison string
	// Deny is a denied request's status, 401 by default, unless Otherwise redirects it.
	Deny      int
	Otherwise string
}

// Step is one of Go, Click, JS and OtherTab, and then a Wait. In every text, "{1}" and "{2}" are two http ports.
type Step struct {
	// Go is typed into the address bar.
	Go string
	// Click is a selector.
	Click string
	JS    string
	// OtherTab is taken in a tab that then closes.
	OtherTab []Step
	// Wait is in milliseconds.
	Wait int
}

// leavesACallRunning is true of a script that gives up its promise, and says how long to wait instead.
func (s Step) leavesACallRunning() bool { return strings.HasPrefix(s.JS, "void ") && s.Wait > 0 }

// Right is what the panel must say and do.
type Right struct {
	// Healthy means no problem and no purge button. With a Finding, that must be a note.
	Healthy bool
	// Problem means that the headline reports one, for a Finding that can also be a note.
	Problem bool
	// Finding is the kind that is reported. A "duplicate" is a conflict.
	Finding, Reason string
	// Cookie is what the headline must name, where the rest of the story does not tell. It may end in "*".
	Cookie string
	// Headline asks only that the headline be about the Finding, where it must otherwise also name the cookie.
	Headline bool
	// NoTick forbids the green tick.
	NoTick bool
	// Says is text that the panel holds, and Never text that it must not.
	Says, Never string
	// Unharmed says that Find the culprit, and the one click, cost no good cookie, run no effect and heed a rate limit.
	Unharmed bool
	// Goes lists, as "name=value", all that the one click deletes. Where nothing can be proven, that is their scope's Delete.
	Goes []string
	// Basis, if set, is the data-basis that the one click must have.
	Basis string
	// Find says that Find the culprit comes before the one click.
	Find bool
	// Cured says that a reload after the one click is not denied.
	Cured bool
	// Works says that no request is denied, though something is wrong.
	Works bool
	// AfterReload makes the answer due in late play too: a clash at once, anything else after one reload.
	AfterReload bool
}

// Load reads the list of stories in every *.json of a folder.
func Load(folder string) ([]Story, error) {
	files, err := filepath.Glob(filepath.Join(folder, "*.json"))
	if err != nil {
		return nil, err
	}
	var all []Story
	seen := map[string]bool{}
	for _, file := range files {
		var stories []Story
		data, err := os.ReadFile(file)
		if err == nil {
			err = decode(data, &stories)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file, err)
		}
		for _, s := range stories {
			if seen[s.ID] {
				return nil, fmt.Errorf("%s: a second story is named %q", file, s.ID)
			}
			seen[s.ID] = true
		}
		all = append(all, stories...)
	}
	return all, nil
}

// decode refuses unknown fields, since a misspelt one would go unjudged.
func decode(data []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}
