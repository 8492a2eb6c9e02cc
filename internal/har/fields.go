package har

import (
	"fmt"
	"strings"

	"cookieclash/internal/record"
	"cookieclash/internal/webext"
	"cookieclash/internal/words"
)

// recordedEntry adds the fields that only a file needs.
type recordedEntry struct {
	Entry
	responseCookies []Cookie
	fromCache       bool
	// address keeps its query, and stated is what a redacted entry says of its bodies.
	address string
	stated  *Facts
	// unsized and blank are how a redacted entry gives its request's body and its response's.
	unsized, blank bool
}

func (r *Reader) entry() (e recordedEntry) {
	r.entryBytes = 0
	for open := r.json.Enter('{'); open && r.json.Next(); {
		switch string(r.json.Key()) {
		case "startedDateTime":
			e.StartedDateTime = r.json.Text(wordBytes)
		case "time":
			e.Time = r.json.Number()
		case "timings":
			e.Receive = r.receiveTime()
		case "_resourceType":
			e.ResourceType = r.json.Text(wordBytes)
		case "pageref":
			e.PageRef = r.json.Text(wordBytes)
		case "_fromCache":
			e.fromCache = r.json.Truth()
		case "_fetchedViaServiceWorker":
			e.ViaWorker = r.json.Truth()
		case FactsField:
			e.stated = ReadFacts(r.json)
		case "request":
			r.request(&e)
		case "response":
			r.response(&e)
		default:
			r.json.Skip()
		}
	}
	if e.Facts = r.bodies.End(&e.Entry, e.address); e.stated != nil {
		e.Facts = *e.stated
	}
	return e
}

func (r *Reader) receiveTime() (milliseconds float64) {
	for open := r.json.Enter('{'); open && r.json.Next(); {
		if string(r.json.Key()) == "receive" {
			milliseconds = r.json.Number()
		} else {
			r.json.Skip()
		}
	}
	return milliseconds
}

func (r *Reader) request(e *recordedEntry) {
	for open := r.json.Enter('{'); open && r.json.Next(); {
		switch string(r.json.Key()) {
		case "method":
			e.Method = r.json.Text(wordBytes)
		case "url":
			e.address = r.json.Text(addressBytes)
			address, query, hasQuery := strings.Cut(e.address, "?")
			if e.URL = address; hasQuery {
				// The copy lets go of the query, which may be long.
				e.URL, e.Query = strings.Clone(address), record.QueryOf("?"+query)
			}
		case "postData":
			r.bodies.ReadPost(r.json)
		case "bodySize":
			e.unsized = r.json.Number() == -1
		case "headers":
			e.RequestHeaders = readList(r, "headers", r.header)
		case "cookies":
			e.RequestCookies = readList(r, "cookies", r.cookie)
		default:
			r.json.Skip()
		}
	}
}

func (r *Reader) response(e *recordedEntry) {
	for open := r.json.Enter('{'); open && r.json.Next(); {
		switch string(r.json.Key()) {
		case "status":
			e.Status = int(r.json.Number())
		case "_fetchedViaServiceWorker":
			e.ViaWorker = r.json.Truth()
		case "_error", "_failureText":
			e.NetError = r.json.Text(wordBytes)
		case "content":
			e.blank = r.bodies.ReadContent(r.json)
		case "headers":
			e.ResponseHeaders = readList(r, "headers", r.header)
		case "cookies":
			e.responseCookies = readList(r, "cookies", r.cookie)
		default:
			r.json.Skip()
		}
	}
}

func readList[T any](r *Reader, what string, read func() (item T, wanted bool)) (items []T) {
	count := 0
	for open := r.json.Enter('['); open && r.json.Next(); {
		if count++; count > MostHeaders {
			r.json.Fail(fmt.Errorf("a list has more than %s %s, which is the limit", words.Number(MostHeaders), what))
		}
		if item, wanted := read(); wanted {
			items = append(items, item)
		}
	}
	return items
}

func (r *Reader) header() (header record.Header, wanted bool) {
	// The value may come before the name that says whether it is wanted.
	rule, overflowed := record.HeaderRule{Most: MostStringBytes}, false
	for open := r.json.Enter('{'); open && r.json.Next(); {
		switch string(r.json.Key()) {
		case "name":
			header.Name = strings.ToLower(r.json.Text(wordBytes))
			rule, wanted = record.RuleFor(header.Name)
		case "value":
			header.Value, overflowed = r.json.Text(rule.Most), r.json.Overflowed()
		default:
			r.json.Skip()
		}
	}
	header.Value = rule.Cut(header.Value)
	if wanted {
		r.charge(header.Value, overflowed && rule.Most == MostStringBytes)
	}
	return header, wanted
}

func (r *Reader) cookie() (c Cookie, wanted bool) {
	for open := r.json.Enter('{'); open && r.json.Next(); {
		switch string(r.json.Key()) {
		case "name":
			c.Name = r.cookieField()
		case "value":
			c.Value = r.cookieField()
		case "domain":
			c.Domain = r.cookieField()
		case "path":
			c.Path = r.cookieField()
		case "expires":
			c.Expires = r.cookieField()
		case "sameSite":
			c.SameSite = r.cookieField()
		case "secure":
			c.Secure = r.json.Truth()
		case "httpOnly":
			c.HTTPOnly = r.json.Truth()
		case "partitionKey":
			c.PartitionKey = r.partitionKey()
		default:
			r.json.Skip()
		}
	}
	return c, c.Name != "" || c.Value != ""
}

func (r *Reader) partitionKey() *webext.PartitionKey {
	var key webext.PartitionKey
	if r.json.Peek() != '{' {
		key.TopLevelSite = r.cookieField()
	} else {
		for open := r.json.Enter('{'); open && r.json.Next(); {
			switch string(r.json.Key()) {
			case "topLevelSite":
				key.TopLevelSite = r.cookieField()
			case "hasCrossSiteAncestor":
				key.HasCrossSiteAncestor = r.json.Truth()
			default:
				r.json.Skip()
			}
		}
	}
	if key.TopLevelSite == "" {
		return nil
	}
	return &key
}

func (r *Reader) cookieField() string {
	text := r.json.Text(MostStringBytes)
	r.charge(text, r.json.Overflowed())
	return text
}

// charge counts kept text against the limits.
func (r *Reader) charge(text string, overflowed bool) {
	if overflowed {
		r.json.Fail(fmt.Errorf("a cookie or cookie header is longer than %d MB, which is the limit", MostStringBytes>>20))
	}
	if r.entryBytes += len(text); r.entryBytes > MostEntryBytes {
		r.json.Fail(fmt.Errorf("the entry has more than %d MB of cookies, which is the limit", MostEntryBytes>>20))
	}
}
