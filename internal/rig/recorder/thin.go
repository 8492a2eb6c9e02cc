package recorder

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"cookieclash/internal/rig/replay"
)

// mostIdleAssets are kept of each page, since the product must not be misled by them. mostBodyBytes is as much as it may read.
const mostIdleAssets, mostBodyBytes = 3, 64 << 10

// thinner counts the present page's assets that were served and set no cookie.
type thinner int

// keeps takes a request's type by either the protocol's name or webRequest's.
func (count *thinner) keeps(kind string, status int, setsCookie bool) bool {
	if kind == "document" || kind == "main_frame" {
		*count = 0
	}
	isAsset := slices.Contains([]string{"image", "script", "stylesheet", "font", "media"}, kind)
	if !isAsset || setsCookie || status != 200 && status != 304 {
		return true
	}
	*count++
	return *count <= mostIdleAssets
}

// withoutCode leaves out a page's comments and indentation, and what is inside its scripts, styles and drawings.
func withoutCode(page string) string {
	var kept strings.Builder
	tokens, skipped, depth := html.NewTokenizer(strings.NewReader(page)), "", 0
	for kind := tokens.Next(); kind != html.ErrorToken; kind = tokens.Next() {
		raw := string(tokens.Raw())
		tag, _ := tokens.TagName()
		switch name := string(tag); {
		case depth == 0 && kind == html.StartTagToken && slices.Contains([]string{"script", "style", "svg"}, name):
			skipped, depth = name, 1
		case depth > 0 && name == skipped && kind == html.StartTagToken:
			depth++
		case depth > 0 && name == skipped && kind == html.EndTagToken:
			depth--
		case depth > 0 || kind == html.CommentToken:
		case strings.TrimSpace(raw) == "":
			kept.WriteString(" ")
		default:
			kept.WriteString(raw)
		}
	}
	return kept.String()
}

// keepBody gives the key under which it puts a body. Keys begin by the path, so that like bodies lie together and compress well.
func keepBody(bodies map[string]string, path, body string) (key string) {
	body = strings.ToValidUTF8(body[:min(len(body), mostBodyBytes)], "")
	for key, kept := range bodies {
		if kept == body {
			return key
		}
	}
	ofPath, ofBody := sha256.Sum256([]byte(path)), sha256.Sum256([]byte(body))
	key = fmt.Sprintf("%s%x%x", replay.BodyPrefix, ofPath[:2], ofBody[:6])
	bodies[key] = body
	return key
}
