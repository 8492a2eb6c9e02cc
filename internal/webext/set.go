package webext

import (
	"errors"
	"strings"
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
func Set(write Write) SetDetails {
	c := From(write.Cookie)
	if !write.Partition.CrossSiteAncestor && strings.HasPrefix(write.Partition.TopLevelSite, "http://") {
		// Chromium wants a first-party partition to be of the address's own site, scheme included.
		write.Origin.Plain = true
	}
	details := SetDetails{
		URL:  write.Origin.address(write.Domain, "/"),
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
