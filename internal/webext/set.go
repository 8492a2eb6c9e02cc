package webext

import (
	"errors"
	"strings"

	"cookieclash/rfc6265"
)

// SetDetails is the argument of cookies.set, less the store.
type SetDetails struct {
	URL            string        `json:"url"`
	Name           string        `json:"name"`
	Value          string        `json:"value"`
	Domain         string        `json:"domain,omitempty"`
	Path           string        `json:"path"`
	Secure         bool          `json:"secure"`
	HTTPOnly       bool          `json:"httpOnly"`
	SameSite       string        `json:"sameSite"`
	ExpirationDate float64       `json:"expirationDate,omitempty"`
	PartitionKey   *PartitionKey `json:"partitionKey,omitempty"`
}

// Set builds the call that writes exactly this cookie. Writing an expired one
// is also the only exact way to delete: cookies.remove takes a URL and a name,
// and hits same-name neighbours.
func Set(cookie rfc6265.Cookie) SetDetails {
	c := From(cookie)
	details := SetDetails{
		// Over http, a Secure cookie of the same name would block the write.
		URL:  "https://" + cookie.Domain + "/",
		Name: c.Name, Value: c.Value, Path: c.Path, Secure: c.Secure, HTTPOnly: c.HTTPOnly,
		SameSite: c.SameSite, ExpirationDate: c.ExpirationDate, PartitionKey: c.PartitionKey,
	}
	if !c.HostOnly {
		details.Domain = c.Domain
	}
	return details
}

// Refusal turns the message of a failed cookies.set into an error. Firefox's
// ends in the call's JSON, value included, which must not reach the screen.
func Refusal(message string) error {
	message, _, _ = strings.Cut(message, " {")
	return errors.New(message)
}
