// Package publicsuffix stands for golang.org/x/net/publicsuffix.
//
// That package names one interface of net/http/cookiejar, which links net/http
// and TLS into whatever imports it. When scripts/buildwasm builds the browser
// module, it lays the library over this folder with that one import removed.
package publicsuffix

import "golang.org/x/net/publicsuffix"

// EffectiveTLDPlusOne gives a domain's public suffix plus one more label.
func EffectiveTLDPlusOne(domain string) (string, error) {
	return publicsuffix.EffectiveTLDPlusOne(domain)
}
