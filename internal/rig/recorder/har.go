package recorder

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/rig/chromium"
)

// har gives the pages and entries of "Export HAR (with sensitive data)" with the log preserved, and adds to the bodies.
func (n *network) har(bodies map[string]string) (pages json.RawMessage, entries []json.RawMessage) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	listed := []object{}
	var assets thinner
	for _, h := range n.hops {
		if h.Type == "Document" && h.FrameID == n.hops[0].FrameID && h == h.of.hops[0] {
			id := fmt.Sprint("page_", len(listed)+1)
			listed = append(listed, object{"startedDateTime": dateOf(h.WallTime), "id": id, "title": h.Request.URL, "pageTimings": object{}})
		}
		sent, received := h.wire()
		if !assets.keeps(strings.ToLower(h.Type), received.Status, valueOf(received.Headers, "set-cookie") != "") {
			continue
		}
		entry := h.entry(sent, received, bodies)
		entry["pageref"] = fmt.Sprint("page_", len(listed))
		entries = append(entries, json.RawMessage(chromium.Quote(entry)))
	}
	return json.RawMessage(chromium.Quote(listed)), entries
}

// wire prefers the network's headers to the page's, which have no cookies.
func (h *hop) wire() (sent *event, received response) {
	sent, received = &event{Headers: h.Request.Headers}, *cmp.Or(h.response, &response{})
	if h.isOffWire {
		return sent, received
	}
	onWire := slices.DeleteFunc(slices.Clone(h.of.hops), func(other *hop) bool { return other.isOffWire })
	at := slices.Index(onWire, h)
	if at < len(h.of.sent) {
		sent = h.of.sent[at]
	}
	if at < len(h.of.received) {
		received.Status, received.Headers = h.of.received[at].StatusCode, h.of.received[at].Headers
	}
	return sent, received
}

func (h *hop) entry(sent *event, received response, bodies map[string]string) object {
	address, query, _ := strings.Cut(strings.Split(h.Request.URL, "#")[0], "?")
	request := object{
		"method": h.Request.Method, "url": h.Request.URL, "httpVersion": received.Protocol, "headers": headerList(sent.Headers),
		"queryString": fields(query), "cookies": sentCookies(sent), "headersSize": -1, "bodySize": len(h.Request.PostData),
	}
	if text, kind := h.Request.PostData, valueOf(sent.Headers, "content-type"); text != "" {
		posted := object{"mimeType": kind, "text": text}
		if request["postData"] = posted; strings.HasPrefix(kind, "application/x-www-form-urlencoded") {
			posted["params"] = fields(text)
		}
	}
	content := object{"size": len(h.body), "mimeType": cmp.Or(received.MimeType, "x-unknown")}
	if h.body != "" {
		content["text"] = keepBody(bodies, address, h.body)
	}
	response := object{
		"status": received.Status, "statusText": received.StatusText, "httpVersion": received.Protocol,
		"headers": headerList(received.Headers), "cookies": setCookies(received.Headers), "content": content,
		"redirectURL": valueOf(received.Headers, "location"), "headersSize": -1, "bodySize": -1,
		"_error": nil, "_fetchedViaServiceWorker": received.FromServiceWorker,
	}
	if h.failure != "" {
		response["_error"] = h.failure
	}
	whole := max(0, h.ended-h.Timestamp) * 1000
	waited := whole
	if timing := received.Timing; timing.RequestTime > 0 {
		waited = max(0, (timing.RequestTime-h.Timestamp)*1000+timing.ReceiveHeadersEnd)
	}
	waited, whole = float64(int(waited*1000))/1000, float64(int(max(waited, whole)*1000))/1000
	entry := object{
		"_initiator": object{"type": h.Initiator.Type, "url": h.Initiator.URL}, "_resourceType": strings.ToLower(h.Type), "cache": object{},
		"request": request, "response": response, "startedDateTime": dateOf(h.WallTime),
		"time": whole, "timings": object{"send": 0, "wait": waited, "receive": float32(whole - waited)},
	}
	if received.FromDiskCache {
		entry["_fromCache"] = "disk"
	}
	return entry
}

func dateOf(seconds float64) string {
	return time.UnixMilli(int64(seconds * 1000)).UTC().Format("2006-01-02T15:04:05.000Z")
}

func valueOf(headers map[string]string, name string) string {
	for key, value := range headers {
		if strings.EqualFold(key, name) {
			return value
		}
	}
	return ""
}

// headerList parts the lines of one name, which the protocol joins.
func headerList(headers map[string]string) []object {
	list := []object{}
	for _, name := range slices.Sorted(maps.Keys(headers)) {
		for value := range strings.SplitSeq(headers[name], "\n") {
			list = append(list, object{"name": name, "value": value})
		}
	}
	return list
}

// fields are left encoded, as DevTools leaves them.
func fields(query string) []object {
	list := []object{}
	for field := range strings.FieldsFuncSeq(query, func(r rune) bool { return r == '&' }) {
		name, value, _ := strings.Cut(field, "=")
		list = append(list, object{"name": name, "value": value})
	}
	return list
}

func sentCookies(sent *event) []object {
	list := []object{}
	for _, listed := range sent.AssociatedCookies {
		if len(listed.BlockedReasons) > 0 {
			continue
		}
		c := listed.Cookie
		cookie := object{
			"name": c.Name, "value": c.Value, "path": c.Path, "domain": c.Domain, "expires": dateOf(c.Expires), "httpOnly": c.HTTPOnly, "secure": c.Secure,
		}
		if c.SameSite != "" {
			cookie["sameSite"] = c.SameSite
		}
		if c.PartitionKey != nil {
			cookie["partitionKey"] = c.PartitionKey
		}
		list = append(list, cookie)
	}
	return list
}

func setCookies(headers map[string]string) []object {
	list := []object{}
	for line := range strings.SplitSeq(valueOf(headers, "set-cookie"), "\n") {
		if c, err := http.ParseSetCookie(line); err == nil {
			list = append(list, object{"name": c.Name, "value": c.Value, "path": c.Path, "domain": c.Domain, "httpOnly": c.HttpOnly, "secure": c.Secure})
		}
	}
	return list
}
