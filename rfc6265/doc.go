// Package rfc6265 predicts what a browser does with cookies: which Set-Cookie
// lines it stores, which cookies a request carries, and in what order.
//
// A [Jar] follows one of several rule sets, because browsers differ from the
// RFC and from each other. Every refusal comes with its [Reason] values. The
// package never reads the clock: callers pass the time, so a recording can be
// replayed on its own clock.
//
// Eviction, redirect chains, third-party cookie blocking and user settings are not modelled.
package rfc6265
