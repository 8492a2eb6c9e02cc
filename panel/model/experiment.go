package model

import (
	"errors"
	"slices"

	"cookieclash/internal/experiment"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Repeat is a request to send again, with its Cookie header among the others.
type Repeat struct {
	Address string          `json:"address"`
	Method  string          `json:"method"`
	Headers traffic.Headers `json:"headers"`
}

// Repeated is what came of a Repeat.
type Repeated struct {
	experiment.Answer
	// Error is a clause that says why there is no answer.
	Error string
}

// Table is the tries of one request.
type Table struct {
	Request *experiment.Request
	Tries   []experiment.Try
	// Problem is why they stopped short, if they did.
	Problem error
}

// Experiment is the latest repeating of requests, finished or not.
type Experiment struct {
	Site   string
	Tables []Table
	// Most is the limit on its requests, where it states one.
	Most int

	// body is nil once it has ended. It is run again from the start for each new answer, which keeps the panel
	// free in between. So it must change nothing, but return what to do, or errWaiting.
	body    func(e *Experiment) (conclude func(), err error)
	answers []Repeated
	asked   int
	browser Browser
	// startError is set if the browser would not begin a repeat.
	startError error
}

var errWaiting = errors.New("an answer is awaited")

// Running reports whether an answer is awaited.
func (e *Experiment) Running() bool { return e != nil && e.body != nil }

// Sent counts the requests so far.
func (e *Experiment) Sent() int { return e.asked }

// Experiment is nil unless one has been run on this page's site.
func (m *Model) Experiment() *Experiment { return m.experiment }

// sender gives the answers that are in, and then starts the next repeat.
func (e *Experiment) sender(r *experiment.Request) experiment.Sender {
	return func(cookies []rfc6265.Cookie) (experiment.Answer, error) {
		if e.asked++; e.asked > len(e.answers) {
			headers := append(slices.Clone(r.Headers), traffic.Header{Name: "Cookie", Value: rfc6265.Header(cookies)})
			e.startError = e.browser.StartRepeat(Repeat{r.Address, r.Method, headers})
			return experiment.Answer{}, errWaiting
		}
		repeated := e.answers[e.asked-1]
		if repeated.Error != "" {
			return experiment.Answer{}, errors.New(repeated.Error)
		}
		return repeated.Answer, nil
	}
}

func (m *Model) begin(e *Experiment) {
	if !m.experiment.Running() {
		e.browser, m.experiment, m.notice = m.browser, e, notice{}
		m.advance()
	}
}

func (m *Model) advance(answers ...Repeated) {
	e := m.experiment
	if !e.Running() {
		return
	}
	e.answers, e.asked, e.Tables, e.startError = append(e.answers, answers...), 0, nil, nil
	conclude, err := e.body(e)
	switch {
	case e.startError != nil:
		m.advance(Repeated{Error: e.startError.Error()})
	case err == nil:
		e.body = nil
		conclude()
	}
}

// Cancel stops the experiment.
func (m *Model) Cancel() {
	if e := m.experiment; e.Running() {
		e.body = nil
		m.browser.StopRepeat()
		m.notice = notice{warnings: []string{"Cancelled. Nothing was deleted."}}
	}
}
