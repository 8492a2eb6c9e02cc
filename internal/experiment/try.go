package experiment

import (
	"strconv"

	"cookieclash/internal/describe"
	"cookieclash/internal/traffic"
	"cookieclash/rfc6265"
)

// Answer is what a server said to one try.
type Answer struct {
	Status int
	// Location is the header as it came.
	Location string
	// Body is a digest. It is empty if the body could not be read whole.
	Body string
}

// Sender repeats the request with just these cookies, in this order. It follows no redirect.
// An experiment is deterministic, and stops at the first error.
type Sender func(cookies []rfc6265.Cookie) (Answer, error)

// Try is one line of an experiment's table.
type Try struct {
	// Cookies says which were sent, such as "without access".
	Cookies string
	// Answer is the status, and where a redirect leads.
	Answer string
	// Remark is what the answer means, if that is known.
	Remark string
}

// reply is an answer, read for one request.
type reply struct {
	Answer
	to rfc6265.URL
	// turnedAway is set for what a wrong or missing cookie brings about.
	turnedAway bool
}

func (r *Request) ask(send Sender, cookies []rfc6265.Cookie) (reply, error) {
	answer, err := send(cookies)
	to := traffic.Resolve(r.URL, answer.Location)
	return reply{answer, to, traffic.MannerOf(r.URL, answer.Status, to, len(rfc6265.Header(cookies))) != ""}, err
}

func (r reply) succeeds() bool { return !r.turnedAway && r.Status < 400 }

func (r reply) isOK() bool { return r.Status/100 == 2 }

// isBusy is true for an answer that says nothing of the cookies, since the app never read them.
func (r reply) isBusy() bool { return r.Status == 429 || r.Status >= 502 && r.Status <= 504 }

// alike leaves out the query of a Location, which often holds a nonce.
func (r reply) alike(other reply) bool { return r.Status == other.Status && r.to == other.to }

func (r reply) String() string {
	if r.to.Host == "" || r.Status/100 != 3 {
		return strconv.Itoa(r.Status)
	}
	return strconv.Itoa(r.Status) + " to " + describe.Place(r.to)
}
