//go:build js && wasm

package main

import (
	"errors"
	"slices"
	"syscall/js"

	"cookieclash/internal/webext"
	"cookieclash/panel"
	"cookieclash/rfc6265"
)

// browser implements panel.Browser on extension/browser.js.
type browser struct{ glue js.Value }

func (b browser) Poll() (panel.News, error) {
	news, err := call[panel.News](b.glue, "poll")
	news.Rules = rfc6265.Chromium
	return news, err
}

func (b browser) HasAccess(site string) (bool, error) { return call[bool](b.glue, "hasAccess", site) }

func (b browser) ReadCookies(sites []string) ([]rfc6265.Cookie, error) {
	listed, err := call[[]webext.Cookie](b.glue, "readCookies", sites)
	cookies := make([]rfc6265.Cookie, len(listed))
	for i := range listed {
		cookies[i] = listed[i].Engine()
	}
	return cookies, err
}

func (b browser) WriteCookies(cookies []rfc6265.Cookie) []error {
	details := make([]webext.SetDetails, len(cookies))
	for i, cookie := range cookies {
		details[i] = webext.Set(cookie)
	}
	messages, err := call[[]string](b.glue, "writeCookies", details)
	errs := slices.Repeat([]error{err}, len(cookies))
	for i, message := range messages {
		if message != "" {
			errs[i] = errors.New(message)
		}
	}
	return errs
}

func (b browser) ReadSettings() (string, error) { return call[string](b.glue, "readSettings") }

func (b browser) WriteSettings(key, json string) error {
	_, err := call[any](b.glue, "writeSettings", key, json)
	return err
}

func (b browser) Copy(text string) error {
	_, err := call[any](b.glue, "copy", text)
	return err
}

func (b browser) ReadSession() (map[string]string, error) {
	return call[map[string]string](b.glue, "readSession")
}

func (b browser) WriteSession(key, value string) error {
	_, err := call[any](b.glue, "writeSession", key, value)
	return err
}
