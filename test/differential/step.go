// Package differential tests the rfc6265 engine against real browsers. It
// generates cookie histories, plays them on loopback, and compares the Cookie
// header that the server received at every request with the prediction.
package differential

import (
	"time"

	"cookieclash/rfc6265"
)

// Step is a request and the cookies of its response. It names its whole
// context, so any step can be left out of a history. Addresses have no port.
type Step struct {
	URL string `json:"url"`
	// Frames, Initiator and Method are as in [rfc6265.Request].
	Frames    []string `json:"frames,omitempty"`
	Initiator string   `json:"initiator,omitempty"`
	Method    string   `json:"method,omitempty"`
	// Frame makes a request under Frames load a frame instead of calling fetch.
	Frame bool `json:"frame,omitempty"`
	// Script makes the loaded document assign SetCookie to document.cookie, in place of the headers.
	Script bool `json:"script,omitempty"`
	// Date is the response's Date header, if it has one.
	Date      string   `json:"date,omitempty"`
	SetCookie []string `json:"setCookie,omitempty"`
}

// Predictor gives the Cookie header of each step, starting from an empty jar.
type Predictor func(steps []Step) []string

// Engine predicts with one of the engine's rule sets.
func Engine(rules rfc6265.Rules) Predictor {
	return func(steps []Step) []string {
		jar, now := rfc6265.NewJar(rules), time.Now()
		headers := make([]string, len(steps))
		for i, step := range steps {
			response := step.response()
			headers[i] = jar.Header(response.Request, now)
			response.Script = step.Script
			for _, line := range step.SetCookie {
				jar.Store(line, response, now)
			}
		}
		return headers
	}
}

func (s *Step) response() rfc6265.Response {
	request := rfc6265.Request{URL: mustParse(s.URL), Method: s.Method}
	for _, frame := range s.Frames {
		request.Frames = append(request.Frames, mustParse(frame))
	}
	if s.Initiator != "" {
		request.Initiator = mustParse(s.Initiator)
	}
	date, _ := rfc6265.ParseDate(s.Date)
	return rfc6265.Response{Request: request, Date: date}
}

func mustParse(address string) rfc6265.URL {
	u, err := rfc6265.ParseURL(address)
	if err != nil {
		panic(err)
	}
	return u
}
