package experiment

import (
	"slices"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/rfc6265"
)

// Sender repeats the request with just these cookies, in this order, and blocks until the answer is in. It follows no redirect.
type Sender func(cookies []rfc6265.Cookie) (Answer, error)

// Jar is the browser's cookies for the request's site.
type Jar interface {
	Read() ([]rfc6265.Cookie, error)
	// Renew writes what a server has issued. It is no undo step, since the old values are spent.
	Renew([]change.Edit) error
}

// Repeater sends one request with one set of cookies after another, and keeps the browser in step with the server.
type Repeater struct {
	Request *Request
	Send    Sender
	// Jar is nil where the browser cannot be reached. The first answer that replaces a cookie then ends the experiment.
	Jar   Jar
	Rules rfc6265.Rules
	Now   func() time.Time
	// OnTry, if set, is shown the table each time that it grows.
	OnTry func([]Try)

	tries   []Try
	replies []reply
	// valuesTried holds the value that each cookie was last sent with, or was given by that answer.
	valuesTried map[rfc6265.Key]string
}

// ask sends the cookies' present values, since an earlier try or the page itself may have renewed them.
func (r *Repeater) ask(label string, cookies []rfc6265.Cookie) (reply, error) {
	sent, err := r.present(cookies)
	if err != nil {
		return reply{}, err
	}
	answer, err := r.Send(sent)
	if err != nil {
		return reply{}, err
	}
	got := r.read(answer, sent)
	if r.tries = append(r.tries, Try{Cookies: label, Answer: got.String(), Works: got.works}); r.OnTry != nil {
		r.OnTry(r.tries)
	}
	r.replies = append(r.replies, got)
	r.noteTried(sent...)
	if err := r.handOver(&got); err != nil {
		return got, err
	}
	return got, busy(answer.Status, answer.RetryAfter, r.Now())
}

func (r *Repeater) noteTried(cookies ...rfc6265.Cookie) {
	if r.valuesTried == nil {
		r.valuesTried = map[rfc6265.Key]string{}
	}
	for i := range cookies {
		r.valuesTried[cookies[i].Key] = cookies[i].Value
	}
}

func (r *Repeater) present(cookies []rfc6265.Cookie) ([]rfc6265.Cookie, error) {
	if r.Jar == nil {
		return cookies, nil
	}
	held, err := r.Jar.Read()
	if err != nil {
		return nil, err
	}
	present := make([]rfc6265.Cookie, 0, len(cookies))
	for i := range cookies {
		if now := withKey(held, cookies[i].Key); now != nil {
			present = append(present, *now)
		}
	}
	return present, nil
}

func (r *Repeater) read(answer Answer, sent []rfc6265.Cookie) reply {
	u := r.Request.URL
	got := reply{Answer: answer, to: record.Resolve(u, answer.Location), sent: sent}
	repeat := record.Entry{Status: answer.Status, Header: rfc6265.Header(sent), Location: got.to}
	leadsToLogin := known.IsLogin(got.to) || r.Request.refusal != nil && got.to == r.Request.refusal.Location
	got.turnedAway = repeat.IsTurnedAway() || repeat.Redirects() && leadsToLogin
	got.works = got.isOK() || workedAs(r.Request.Worked, answer.Status, got.to, sent)
	for _, line := range answer.SetCookie {
		outcome := rfc6265.NewJar(r.Rules).Store(line, rfc6265.Response{Request: r.Request.Request}, r.Now())
		if outcome.Effect != rfc6265.Refused {
			got.lines = append(got.lines, outcome.Cookie)
		}
	}
	return got
}

// workedAs reports whether an answer is the one that the request got when it last worked. It must go to the same login
// cookies, since a stranger's redirect does not look like a failure either.
func workedAs(worked *record.Entry, status int, to rfc6265.URL, sent []rfc6265.Cookie) bool {
	if worked == nil || worked.Status != status || worked.Location != to {
		return false
	}
	logins := slices.DeleteFunc(record.Pairs(worked.Header), func(c rfc6265.Cookie) bool { return !known.Cookie(&c).IsNamedLogin() })
	isMissing := func(login rfc6265.Cookie) bool {
		return !slices.ContainsFunc(named(sent, login.Name), func(c rfc6265.Cookie) bool { return c.Value == login.Value })
	}
	return len(logins) > 0 && !slices.ContainsFunc(logins, isMissing)
}
