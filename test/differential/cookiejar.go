package differential

import (
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"

	"golang.org/x/net/publicsuffix"
)

// Cookiejar predicts with net/http/cookiejar, as a baseline. That jar cannot be told a request's context.
func Cookiejar(steps []Step) []string {
	// New has no failing path.
	jar, _ := cookiejar.New(&cookiejar.Options{PublicSuffixList: publicsuffix.List})
	headers := make([]string, len(steps))
	for i, step := range steps {
		address, err := url.Parse(step.URL)
		if err != nil {
			panic(err)
		}
		var pairs []string
		for _, cookie := range jar.Cookies(address) {
			pairs = append(pairs, cookie.String())
		}
		headers[i] = strings.Join(pairs, "; ")
		response := http.Response{Header: http.Header{"Set-Cookie": step.SetCookie}}
		jar.SetCookies(address, response.Cookies())
	}
	return headers
}
