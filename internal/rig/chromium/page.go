package chromium

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/chromedp/cdproto/target"
	"github.com/chromedp/chromedp"

	"cookieclash/internal/rig/wait"
)

// Page is a tab, frame or worker.
type Page struct {
	ctx    context.Context
	detach func()
}

func (p *Page) target() *chromedp.Target { return chromedp.FromContext(p.ctx).Target }

// ID is the page's target ID.
func (p *Page) ID() target.ID { return p.target().TargetID }

// Detach lets go of the page, and closes it if NewTab opened it.
func (p *Page) Detach() { p.detach() }

// Listen reports the page's protocol events.
func (p *Page) Listen(handle func(event any)) error { return chromedp.Listen(p.ctx, handle) }

// Call sends a protocol command to the page.
func (p *Page) Call(method string, params Params, result any) error {
	ctx, cancel := context.WithTimeout(p.ctx, 4*wait.Patience)
	defer cancel()
	return p.target().Call(ctx, method, params, result)
}

// Navigate loads an address as if typed, and waits for the load.
func (p *Page) Navigate(address string) error {
	ctx, cancel := context.WithTimeout(p.ctx, wait.Patience)
	defer cancel()
	return chromedp.Do(ctx, chromedp.Navigate(address))
}

// Reload loads the page again, and waits for the load.
func (p *Page) Reload() error {
	ctx, cancel := context.WithTimeout(p.ctx, wait.Patience)
	defer cancel()
	return chromedp.Do(ctx, chromedp.Reload())
}

// StopWorkers stops every service worker of the page's profile, as the browser does with idle ones.
func (p *Page) StopWorkers() error {
	if err := p.Call("ServiceWorker.enable", Params{}, nil); err != nil {
		return err
	}
	return p.Call("ServiceWorker.stopAllWorkers", Params{}, nil)
}

// Eval runs a script, awaits its value, and decodes that into result unless it is nil.
func (p *Page) Eval(script string, result any) error {
	var reply struct {
		Result struct {
			Value any `json:"value"`
		} `json:"result"`
		ExceptionDetails *struct {
			Exception struct {
				Description string `json:"description"`
			} `json:"exception"`
		} `json:"exceptionDetails"`
	}
	if err := p.Call("Runtime.evaluate", Params{"expression": script, "awaitPromise": true, "returnByValue": true}, &reply); err != nil {
		return err
	}
	if reply.ExceptionDetails != nil {
		return fmt.Errorf("%.200s: %s", script, reply.ExceptionDetails.Exception.Description)
	}
	if result == nil {
		return nil
	}
	return json.Unmarshal([]byte(Quote(reply.Result.Value)), result)
}

// WaitFor waits until a script's value is truthy.
func (p *Page) WaitFor(script string) error {
	return wait.Until(script, func() (holds bool, err error) {
		err = p.Eval("(async () => Boolean(await ("+script+")))()", &holds)
		return holds, err
	})
}

// Screenshot gives a PNG of a tab or of a DevTools window.
func (p *Page) Screenshot() ([]byte, error) { return chromedp.Run(p.ctx, chromedp.CaptureScreenshot()) }

// Keys types text, which may hold the special keys of chromedp/kb.
func (p *Page) Keys(keys string) error { return chromedp.Do(p.ctx, chromedp.KeyEvent(keys)) }

// Quote writes a value as a JavaScript literal.
func Quote(value any) string {
	literal, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return string(literal)
}
