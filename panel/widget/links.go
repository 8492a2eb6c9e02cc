package widget

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"cookieclash/internal/words"
	"cookieclash/panel/ui"
	"cookieclash/rfc6265"
)

// OriginLink leads to the response that set a cookie, where one was seen.
func (k *Kit) OriginLink(subject any, cookie *rfc6265.Cookie) g.Node {
	origin, seen := k.model.OriginOf(cookie)
	if !seen {
		return nil
	}
	return k.ExchangeLink(subject, origin.Exchange, "set by "+ShortAddress(origin.URL))
}

// ExchangeLink leads to a request in the traffic log, if it is still kept.
func (k *Kit) ExchangeLink(subject any, id int, caption string) g.Node {
	row := k.model.FindRequest(id)
	if row == nil {
		return nil
	}
	return k.Button("show-exchange", subject, func() { k.shell.ShowRequest(row) }, h.Class("link"), ui.Text(caption))
}

// ShortAddress is an address as a list shows it.
func ShortAddress(u rfc6265.URL) string {
	u.Path = words.Shorten(u.Path, 80)
	return strings.TrimPrefix(u.String(), "https://")
}

// URLField takes an address, and shows the page's until one is typed.
func (k *Kit) URLField(action, name string, field *ui.Field) g.Node {
	return h.Label(h.Class("field"), g.Text(name),
		h.Input(h.Type("text"), h.Value(field.Address(k.model.Page())), g.Attr("spellcheck", "false"), k.OnInput(action, nil, field.Set)))
}
