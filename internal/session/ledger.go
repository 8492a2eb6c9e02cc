package session

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/change"
	"cookieclash/internal/known"
	"cookieclash/internal/record"
	"cookieclash/internal/webext"
	"cookieclash/rfc6265"
)

const ledgerVersion = 1

// ledger says who set each of a site's cookies, and when. It is kept on disk, so it has no value, and no
// hash of one, which a short value would give away. Users have it stored: a change needs a new version.
type ledger struct {
	Version int           `json:"version"`
	Cookies []ledgerEntry `json:"cookies"`
}

type ledgerEntry struct {
	// Cookie has no value. Its expiry and flags, with Length, tell whether the jar still holds the same one.
	Cookie      webext.Cookie `json:"cookie"`
	Length      int           `json:"length"`
	By          string        `json:"by"`
	At          int64         `json:"at"`
	Order       int           `json:"order"`
	Script      bool          `json:"script,omitempty"`
	BesideOlder bool          `json:"besideOlder,omitempty"`
}

// among finds the one cookie that an entry describes. Several may fit, since their paths are not stored whole.
func (e *ledgerEntry) among(cookies []rfc6265.Cookie) (rfc6265.Cookie, bool) {
	fitting := slices.DeleteFunc(slices.Clone(cookies), func(now rfc6265.Cookie) bool {
		was := e.Cookie.Engine()
		if was.Value = now.Value; was.Path == withoutSecrets(now.Path) {
			was.Path = now.Path
		}
		return len(now.Value) != e.Length || was.Key != now.Key || !change.Same(&was, &now)
	})
	if len(fitting) != 1 {
		return rfc6265.Cookie{}, false
	}
	return fitting[0], true
}

// recall gives the history the origins that it is too young to have seen.
func (rec *Recording) recall(site string, cookies []rfc6265.Cookie) {
	var stored ledger
	text := rec.ledgers[rec.store+"/"+site]
	if text == "" || json.Unmarshal([]byte(text), &stored) != nil || stored.Version != ledgerVersion {
		return
	}
	// Whatever happens from now on, the history sees.
	delete(rec.ledgers, rec.store+"/"+site)
	held := map[rfc6265.Key][]rfc6265.Cookie{}
	for _, cookie := range cookies {
		held[keyOnDisk(cookie.Key)] = append(held[keyOnDisk(cookie.Key)], cookie)
	}
	for _, entry := range stored.Cookies {
		now, isHeld := entry.among(held[keyOnDisk(entry.Cookie.Engine().Key)])
		if by, err := rfc6265.ParseURL(entry.By); err == nil && isHeld {
			rec.history.Recall(now.Key, record.Origin{
				URL: by, Value: now.Value, At: time.UnixMilli(entry.At).UTC(), Order: entry.Order, Script: entry.Script,
				BesideOlder: entry.BesideOlder,
			})
		}
	}
}

// Ledgers gives the JSON to store for each watched site, by store and site, or nil if nothing has happened
// since the last call. A site with no known origin has "".
func (rec *Recording) Ledgers() (map[string]string, error) {
	if rec.history == nil || rec.history.Revision() == rec.ledgerRevision {
		return nil, nil
	}
	sites := slices.DeleteFunc(rec.history.Sites(), func(site string) bool { return !rec.settings.Watched(site) })
	cookies, err := rec.jar.ReadCookies(sites)
	if err != nil {
		return nil, err
	}
	ledgers := map[string]string{}
	for _, site := range sites {
		ledgers[rec.store+"/"+site] = rec.ledgerOf(site,
			slices.DeleteFunc(slices.Clone(cookies), func(c rfc6265.Cookie) bool { return rfc6265.Site(c.Domain) != site }))
	}
	rec.ledgerRevision = rec.history.Revision()
	return ledgers, nil
}

func (rec *Recording) ledgerOf(site string, cookies []rfc6265.Cookie) string {
	rec.recall(site, cookies)
	written := ledger{Version: ledgerVersion}
	for _, cookie := range cookies {
		origin, seen := rec.history.Origins.Of(&cookie)
		if !seen {
			continue
		}
		origin.URL.Path = withoutSecrets(origin.URL.Path)
		entry := ledgerEntry{
			Cookie: webext.From(cookie), Length: len(cookie.Value), By: origin.URL.String(), At: origin.At.UnixMilli(),
			Order: origin.Order, Script: origin.Script, BesideOlder: origin.BesideOlder,
		}
		// A cookie set with no Path takes its own from the address.
		entry.Cookie.Value, entry.Cookie.Path = "", withoutSecrets(cookie.Path)
		written.Cookies = append(written.Cookies, entry)
	}
	if len(written.Cookies) == 0 {
		return ""
	}
	// Strings, numbers and booleans always encode.
	encoded, _ := json.Marshal(written)
	return string(encoded)
}

func keyOnDisk(key rfc6265.Key) rfc6265.Key {
	key.Path = withoutSecrets(key.Path)
	return key
}

func withoutSecrets(path string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		if segment != "" && !known.IsRouteWord(segment) {
			segments[i] = "..."
		}
	}
	return strings.Join(segments, "/")
}
