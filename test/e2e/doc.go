// Package e2e clicks the real panel inside the real DevTools window, and
// asserts on the browser's jar and on what a server received. Run "make" first.
package e2e
