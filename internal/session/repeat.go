package session

import (
	"errors"
	"fmt"
	"slices"

	"cookieclash/internal/experiment"
	"cookieclash/internal/record"
	"cookieclash/internal/webext"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// repeater shows its tries in the running experiment.
func (ts *Tests) repeater(r *experiment.Request) *experiment.Repeater {
	e := ts.experiment
	e.Caption = ts.Shown(r)
	return &experiment.Repeater{
		Request: r, Rules: ts.page.rules, Now: ts.page.now,
		Send:  func(cookies []rfc6265.Cookie) (experiment.Answer, error) { return ts.repeat(r, cookies) },
		Jar:   siteJar{changes: ts.changes, site: rfc6265.Site(r.URL.Host), asked: []rfc6265.URL{r.URL}},
		OnTry: func(tries []experiment.Try) { e.Tries = tries },
	}
}

func (ts *Tests) repeat(r *experiment.Request, cookies []rfc6265.Cookie) (experiment.Answer, error) {
	e := ts.experiment
	e.sent, e.repeated = e.sent+1, nil
	if e.Progress = "Request " + words.Number(e.sent); e.Most > 0 {
		e.Progress += " of at most " + words.Number(e.Most)
	}
	repeat := Repeat{Address: r.Address, Method: r.Method}
	repeat.Headers = append(slices.Clone(r.Headers), record.Header{Name: "Cookie", Value: rfc6265.Header(cookies)})
	for _, cookie := range cookies {
		repeat.Sent = append(repeat.Sent, webext.Write{Cookie: cookie})
	}
	if err := ts.sender.StartRepeat(repeat); err != nil {
		return experiment.Answer{}, fmt.Errorf("the request could not be repeated: %w", err)
	}
	if err := e.await(func() bool { return e.repeated != nil }); err != nil {
		ts.sender.StopRepeat()
		return experiment.Answer{}, err
	}
	if e.repeated.Error != "" {
		return experiment.Answer{}, errors.New("the request could not be repeated: " + e.repeated.Error)
	}
	return e.repeated.Answer, nil
}
