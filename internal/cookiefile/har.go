package cookiefile

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"cookieclash/internal/traffic"
	"cookieclash/internal/words"
	"cookieclash/rfc6265"
)

var (
	errNoEntries = errors.New("the HAR has no http or https requests in log.entries; open the Network panel, reload the page, and export it again")
	errSanitized = errors.New(`the HAR has no cookie data, so it was probably exported sanitized. To export it whole in Chrome or Edge, ` +
		`turn on "Allow to generate HAR with sensitive data" in DevTools under Settings > Preferences > Network, ` +
		`then choose "Export HAR (with sensitive data)" from the Network panel's export button`)
)

// findLog reports whether the document is a HAR, and if so stops at the value of its "log".
func findLog(s *scanner) bool {
	if s.peek() != '{' {
		return false
	}
	for s.open(); s.next(); s.skip() {
		if string(s.held) == "log" && s.peek() == '{' {
			return true
		}
	}
	return false
}

// harReader turns a HAR's entries into exchanges.
type harReader struct {
	*scanner
	queue   *timeQueue
	options *Options
	// previous is when the last entry started.
	previous time.Time
	// entryBytes is how much has been kept of the entry being read.
	entryBytes int

	entries, exchanges, undated, rebuilt, unaddressed int
	sawCookies                                        bool
}

func readHAR(s *scanner, o *Options, onExchange func(*traffic.Exchange)) (*File, error) {
	h := &harReader{scanner: s, queue: newTimeQueue(mostQueuedBytes, onExchange), options: o}
	for s.open(); s.next(); {
		switch string(s.held) {
		case "creator", "browser":
			h.readRecorder()
		case "entries":
			if err := h.readEntries(); err != nil {
				return nil, err
			}
		default:
			s.skip()
		}
	}
	for s.next() {
		s.skip()
	}
	s.finish()
	switch {
	case s.err != nil && h.entries > 0:
		return nil, fmt.Errorf("after HAR entry %d, %w", h.entries, s.err)
	case s.err != nil:
		return nil, s.err
	case h.exchanges == 0:
		return nil, errNoEntries
	case !h.sawCookies:
		return nil, errSanitized
	}
	h.queue.flush()
	return &File{Format: HAR, Warnings: h.warnings()}, nil
}

func (h *harReader) readEntries() error {
	for open := h.enter('['); open && h.next(); {
		h.entries++
		h.peek()
		line := h.line
		entry := h.entry()
		if h.err != nil {
			return fmt.Errorf("HAR entry %d, %w", h.entries, h.err)
		}
		if err := h.add(&entry); err != nil {
			return fmt.Errorf("HAR entry %d, line %d: %w", h.entries, line, err)
		}
	}
	return nil
}

func (h *harReader) add(e *recordedEntry) error {
	undated := e.StartedDateTime == ""
	if undated {
		date, _ := rfc6265.ParseDate(first(e.ResponseHeaders, "date"))
		e.StartedDateTime = cmp.Or(h.previous, date, h.options.Now).Format(time.RFC3339Nano)
	}
	x, err := e.Exchange()
	if err != nil {
		return err
	}
	if x == nil {
		if first(e.RequestHeaders, "cookie") != "" || first(e.ResponseHeaders, "set-cookie") != "" {
			h.unaddressed++
		}
		return nil
	}
	if undated {
		h.undated++
	}
	if x.Header == "" {
		x.Header = listedHeader(e.RequestCookies)
	}
	h.sawCookies = h.sawCookies || x.Header != "" || len(x.SetCookie)+len(e.responseCookies) > 0
	if e.fromCache {
		// The browser applied these lines when it first fetched the response, and not again.
		x.SetCookie = nil
	} else if len(x.SetCookie) == 0 && len(e.responseCookies) > 0 {
		x.SetCookie = listedLines(e.responseCookies, x)
		h.rebuilt++
	}
	h.exchanges++
	h.previous = x.Started
	h.queue.add(x)
	return nil
}

func (h *harReader) warnings() (warnings []string) {
	warn := func(count int, format string) {
		if count > 0 {
			warnings = append(warnings, fmt.Sprintf(format, words.Count(count, "request")))
		}
	}
	warn(h.unaddressed, "Left out %s with cookies but no readable http or https address.")
	warn(h.undated, "The HAR gives no start time for %s, so the file's order was used there.")
	warn(h.rebuilt, "Set-Cookie lines were rebuilt from the cookie list for %s. A Domain equal to the host was read as host-only.")
	warn(h.queue.late, "The HAR is too large to sort whole, and %s came too late in it to be replayed in time order. Findings may be wrong; sort the entries by startedDateTime.")
	return warnings
}
