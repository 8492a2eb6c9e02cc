package deploy

import (
	"crypto/tls"
	"io"
	"log"
	"net/http"
	"net/http/httputil"
	"net/url"
)

// Forward passes requests to a loopback port with their Host. If it is told "http", it ends TLS for the app, and says so.
func Forward(scheme, port string) *httputil.ReverseProxy {
	return &httputil.ReverseProxy{
		// A server that ends TLS itself has signed its own certificate.
		Transport: &http.Transport{DisableKeepAlives: true, TLSClientConfig: &tls.Config{InsecureSkipVerify: true}},
		// A browser that leaves a page cancels its requests.
		ErrorLog: log.New(io.Discard, "", 0),
		Rewrite: func(request *httputil.ProxyRequest) {
			request.SetURL(&url.URL{Scheme: scheme, Host: "127.0.0.1:" + port})
			if request.Out.Host = request.In.Host; scheme == "https" {
				return
			}
			request.SetXForwarded()
			request.Out.Header.Set("X-Forwarded-Port", "80")
			if request.In.TLS != nil {
				request.Out.Header.Set("X-Forwarded-Port", "443")
			}
		},
	}
}
