package cookiefile

import (
	"bytes"
	"fmt"
	"strings"

	"cookieclash/internal/webext"
	"cookieclash/internal/words"
)

// Longer text in these fields is cut, since it says nothing more about cookies. A data: address can be megabytes.
const (
	addressBytes = 8 << 10
	wordBytes    = 256
)

// recordedEntry adds the fields that only a file needs.
type recordedEntry struct {
	Entry
	responseCookies []EntryCookie
	fromCache       bool
}

// wantedHeaders gives how much to keep of each header that [Entry.Exchange] reads.
var wantedHeaders = map[string]int{
	"cookie": MostStringBytes, "set-cookie": MostStringBytes, "origin": addressBytes, "referer": addressBytes,
	"date": wordBytes, "server": wordBytes, "x-powered-by": wordBytes,
	"sec-fetch-site": wordBytes, "sec-fetch-dest": wordBytes, "sec-fetch-storage-access": wordBytes,
}

func (h *harReader) entry() (e recordedEntry) {
	h.entryBytes = 0
	for open := h.enter('{'); open && h.next(); {
		switch string(h.held) {
		case "startedDateTime":
			e.StartedDateTime = h.text(wordBytes)
		case "time":
			e.Time = h.number()
		case "timings":
			e.Receive = h.receiveTime()
		case "_resourceType":
			e.ResourceType = h.text(wordBytes)
		case "_fromCache":
			e.fromCache = h.truth()
		case "request":
			h.request(&e)
		case "response":
			h.response(&e)
		default:
			h.skip()
		}
	}
	return e
}

func (h *harReader) receiveTime() (milliseconds float64) {
	for open := h.enter('{'); open && h.next(); {
		if string(h.held) == "receive" {
			milliseconds = h.number()
		} else {
			h.skip()
		}
	}
	return milliseconds
}

func (h *harReader) request(e *recordedEntry) {
	for open := h.enter('{'); open && h.next(); {
		switch string(h.held) {
		case "method":
			e.Method = h.text(wordBytes)
		case "url":
			address, _, _ := bytes.Cut(h.bytes(addressBytes), []byte("?"))
			e.URL = string(address)
		case "headers":
			e.RequestHeaders = readList(h, "headers", h.header)
		case "cookies":
			e.RequestCookies = readList(h, "cookies", h.cookie)
		default:
			h.skip()
		}
	}
}

func (h *harReader) response(e *recordedEntry) {
	for open := h.enter('{'); open && h.next(); {
		switch string(h.held) {
		case "status":
			e.Status = int(h.number())
		case "headers":
			e.ResponseHeaders = readList(h, "headers", h.header)
		case "cookies":
			e.responseCookies = readList(h, "cookies", h.cookie)
		default:
			h.skip()
		}
	}
}

func readList[T any](h *harReader, what string, read func() (item T, wanted bool)) (items []T) {
	count := 0
	for open := h.enter('['); open && h.next(); {
		if count++; count > MostHeaders {
			h.fail(fmt.Errorf("a list has more than %s %s, which is the limit", words.Number(MostHeaders), what))
		}
		if item, wanted := read(); wanted {
			items = append(items, item)
		}
	}
	return items
}

func (h *harReader) header() (header Header, wanted bool) {
	// The value may come before the name that says whether it is wanted.
	room, overflowed := MostStringBytes, false
	for open := h.enter('{'); open && h.next(); {
		switch string(h.held) {
		case "name":
			header.Name = strings.ToLower(h.text(wordBytes))
			room, wanted = wantedHeaders[header.Name]
		case "value":
			header.Value, overflowed = h.text(room), h.overflowed
		default:
			h.skip()
		}
	}
	if len(header.Value) > room {
		header.Value = strings.Clone(header.Value[:room])
	}
	if wanted {
		h.charge(header.Value, overflowed && room == MostStringBytes)
	}
	return header, wanted
}

func (h *harReader) cookie() (c EntryCookie, wanted bool) {
	for open := h.enter('{'); open && h.next(); {
		switch string(h.held) {
		case "name":
			c.Name = h.cookieField()
		case "value":
			c.Value = h.cookieField()
		case "domain":
			c.Domain = h.cookieField()
		case "path":
			c.Path = h.cookieField()
		case "expires":
			c.Expires = h.cookieField()
		case "sameSite":
			c.SameSite = h.cookieField()
		case "secure":
			c.Secure = h.truth()
		case "httpOnly":
			c.HTTPOnly = h.truth()
		case "partitionKey":
			c.PartitionKey = h.partitionKey()
		default:
			h.skip()
		}
	}
	return c, c.Name != "" || c.Value != ""
}

func (h *harReader) partitionKey() *webext.PartitionKey {
	var key webext.PartitionKey
	if h.peek() != '{' {
		key.TopLevelSite = h.cookieField()
	} else {
		for h.open(); h.next(); {
			switch string(h.held) {
			case "topLevelSite":
				key.TopLevelSite = h.cookieField()
			case "hasCrossSiteAncestor":
				key.HasCrossSiteAncestor = h.truth()
			default:
				h.skip()
			}
		}
	}
	if key.TopLevelSite == "" {
		return nil
	}
	return &key
}

func (h *harReader) cookieField() string {
	text := h.text(MostStringBytes)
	h.charge(text, h.overflowed)
	return text
}

// charge counts kept text against the limits.
func (h *harReader) charge(text string, overflowed bool) {
	if overflowed {
		h.fail(fmt.Errorf("a cookie or cookie header is longer than %s, which is the limit", sizeText(MostStringBytes)))
	}
	if h.entryBytes += len(text); h.entryBytes > MostEntryBytes {
		h.fail(fmt.Errorf("the entry has more than %s of cookies, which is the limit", sizeText(MostEntryBytes)))
	}
}
