package experiment

import (
	"errors"
	"fmt"
	"slices"
	"sort"

	"cookieclash/internal/describe"
	"cookieclash/internal/diagnose"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

// MostRequests bounds one search for the culprit.
const MostRequests = 64

// The ways in which a search can end with no culprit.
var (
	ErrWorks    = errors.New("the request works now with all its cookies")
	ErrNoSet    = errors.New("no set of the cookies that was tried makes the request work, so the cause probably lies elsewhere or a fresh login is needed")
	ErrUnstable = errors.New("the server gave different answers to the same cookies")
	ErrLimit    = fmt.Errorf("the limit of %d requests was reached before a smallest set was found", MostRequests)
)

// Search is a hunt for the cookies that make a request fail.
type Search struct {
	Tries []Try
	// Accusation has no cookies unless the search succeeded.
	Accusation diagnose.Accusation
}

type searcher struct {
	Search
	request *Request
	send    Sender
	sent    []rfc6265.Cookie
	known   map[string]reply
	// err stops all further requests.
	err error
}

// Find looks for the smallest set of cookies without which a failing request works. Protected ones are always sent.
//
// Too few cookies fail just as one too many does, so halving alone cannot work. It first
// looks for any set that works, and then adds back as much of the rest as it can.
func Find(r *Request, send Sender, sent []rfc6265.Cookie, protected map[rfc6265.Key]bool) (Search, error) {
	s := &searcher{request: r, send: send, sent: sent, known: map[string]reply{}}
	var logins, others []int
	for i := range sent {
		switch {
		case protected[sent[i].Key]:
		case diagnose.IsLogin(&sent[i]):
			logins = append(logins, i)
		default:
			others = append(others, i)
		}
	}
	failing := s.ask(nil)
	if s.err == nil && failing.succeeds() {
		return s.Search, ErrWorks
	}
	for dropped := range omissions(namesakes(sent, slices.Concat(logins, others)), logins, others) {
		if s.works(dropped) {
			return s.confirm(s.shrink(dropped), failing)
		}
		if s.err != nil {
			break
		}
	}
	if s.err == nil || errors.Is(s.err, ErrLimit) {
		return s.Search, ErrNoSet
	}
	return s.Search, s.err
}

// ask sends all but some cookies, given by index.
func (s *searcher) ask(dropped []int) reply {
	if s.err == nil && len(s.Tries) == MostRequests {
		s.err = ErrLimit
	}
	if s.err != nil {
		return reply{turnedAway: true}
	}
	kept, left := make([]rfc6265.Cookie, 0, len(s.sent)-len(dropped)), make([]rfc6265.Cookie, 0, len(dropped))
	for i, cookie := range s.sent {
		if slices.Contains(dropped, i) {
			left = append(left, cookie)
		} else {
			kept = append(kept, cookie)
		}
	}
	answer, err := s.request.ask(s.send, kept)
	if s.err = err; err != nil {
		return reply{turnedAway: true}
	}
	label := "without " + describe.Names(left)
	switch {
	case len(left) == 0:
		label = "unchanged"
	case len(left) > 3:
		label = "without " + words.Number(len(left)) + " of " + words.Count(len(s.sent), "cookie")
	}
	s.Tries = append(s.Tries, Try{label, answer.String(), map[bool]string{true: "works", false: "fails"}[answer.succeeds()]})
	s.known[fmt.Sprint(slices.Sorted(slices.Values(dropped)))] = answer
	return answer
}

func (s *searcher) works(dropped []int) bool {
	answer, known := s.known[fmt.Sprint(slices.Sorted(slices.Values(dropped)))]
	if !known {
		answer = s.ask(dropped)
	}
	return answer.succeeds()
}

// shrink gives the least of the suspects that must go. Dropping them all is known to work. The shortest run of them
// that works ends in a culprit, and halving finds it, so k culprits among n take about k·log n tries.
func (s *searcher) shrink(suspects []int) (culprits []int) {
	for len(suspects) > 0 && s.err == nil && !s.works(culprits) {
		last := sort.Search(len(suspects)-1, func(i int) bool { return s.works(slices.Concat(culprits, suspects[:i+1])) })
		culprits, suspects = append(culprits, suspects[last]), suspects[:last]
	}
	return culprits
}

// confirm asks both sides again, since a server that fails by itself would otherwise frame a cookie.
// The order has no rhythm, so that a few backends that answer in turn cannot match it.
func (s *searcher) confirm(culprits []int, failing reply) (Search, error) {
	var answer reply
	for _, dropped := range [][]int{nil, nil, culprits, nil, culprits} {
		if answer = s.ask(dropped); s.err != nil {
			return s.Search, s.err
		}
		if dropped == nil && !answer.alike(failing) || dropped != nil && !answer.succeeds() {
			return s.Search, ErrUnstable
		}
	}
	s.Accusation = diagnose.Accusation{Host: s.request.URL.Host, Request: s.request.Name(), With: failing.Status, Without: answer.Status}
	for _, i := range slices.Sorted(slices.Values(culprits)) {
		s.Accusation.Cookies = append(s.Accusation.Cookies, s.sent[i])
	}
	return s.Search, nil
}
