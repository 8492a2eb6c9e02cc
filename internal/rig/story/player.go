package story

import (
	"fmt"
	"regexp"
	"slices"
	"time"

	"cookieclash/internal/rig/wait"
)

// Way says how much of a story the extension gets to see.
type Way string

const (
	// Open has DevTools open from the start, and the panel shown at the end.
	Open Way = "open"
	// Watched has the story's sites watched, and DevTools opened afterwards.
	Watched Way = "watched"
	// Late has DevTools opened afterwards, in a profile that never saw the site.
	Late Way = "late"
)

// Ways lists them all.
var Ways = []Way{Open, Watched, Late}

// UnmarshalText refuses an unknown way, since a misspelt one would be played as Late.
func (w *Way) UnmarshalText(text []byte) error {
	if *w = Way(text); !slices.Contains(Ways, *w) {
		return fmt.Errorf("unknown way %q", text)
	}
	return nil
}

// lull bridges the gap between requests that no promise ties together, such as a click and its form's.
const lull = 40 * time.Millisecond

// partOfTheStory matches the drivers' errors for a redirect loop, and for a script whose page navigates away.
var partOfTheStory = regexp.MustCompile(`ERR_TOO_MANY_REDIRECTS|e=redirectLoop|navigated or closed|context was destroyed|Document was unloaded`)

// Player plays one story after another in a browser that was launched with the server's ports.
type Player struct {
	Browser Browser
	Server  *Server
	// BeforeSteps, if set, runs once the browser has been reset. AfterSteps runs before the panel is shown.
	BeforeSteps, AfterSteps func()
}

// Play resets the browser, takes a story's steps, and shows the panel.
func (p Player) Play(s Story, way Way) (Panel, error) {
	err := p.Walk(s, way)
	if err == nil && way != Open {
		err = p.Browser.OpenDevTools()
	}
	if err != nil {
		return Panel{}, err
	}
	return p.Browser.ShowPanel()
}

// Walk resets the browser and takes a story's steps.
func (p Player) Walk(s Story, way Way) error {
	profile := Profile{
		BlockThirdParty: s.BlockThirdParty, BlockAllCookies: s.BlockAllCookies,
		Origins: p.Server.origins(s.hostsWhere(hasOwnBody)), Gates: gatesOf(s),
	}
	if s.TraceScripts && way != Late {
		profile.Traced = s.Sites()
	}
	// Whoever turned tracing on had the panel open, and that makes a site watched.
	if way == Watched || profile.Traced != nil {
		profile.Watched = s.Sites()
	}
	if err := p.Browser.Reset(profile); err != nil {
		return fmt.Errorf("resetting the browser: %w", err)
	}
	p.Server.Serve(s)
	if way == Open {
		if err := p.Browser.OpenDevTools(); err != nil {
			return err
		}
	}
	if p.BeforeSteps != nil {
		p.BeforeSteps()
	}
	if err := p.takeAll(s.Steps); err != nil {
		return err
	}
	if p.AfterSteps != nil {
		p.AfterSteps()
	}
	return nil
}

func (p Player) takeAll(steps []Step) error {
	for i, step := range steps {
		if err := p.Take(step); err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return nil
}

// Take takes one step, and waits for the requests that follow from it.
func (p Player) Take(step Step) error {
	var err error
	switch {
	case step.Go != "":
		err = p.Browser.Navigate(p.Server.Expand(step.Go))
	case step.Click != "":
		err = p.run(countLeaving + "document.querySelector(" + quote(step.Click) + ").click()")
	case step.JS != "":
		err = p.run(p.Server.Expand(step.JS))
	case step.OtherTab != nil:
		err = p.Browser.InOtherTab(func() error { return p.takeAll(step.OtherTab) })
	}
	if err != nil && !partOfTheStory.MatchString(err.Error()) {
		return err
	}
	time.Sleep(time.Duration(step.Wait) * time.Millisecond)
	if step.leavesACallRunning() && p.Server.delaysLongerThan(step.Wait) {
		return nil
	}
	return p.Settle()
}

// Reload reloads the page, and gives the requests that this made.
func (p Player) Reload() ([]Request, error) {
	before := len(p.Server.Requests())
	if err := p.Browser.Reload(); err != nil && !partOfTheStory.MatchString(err.Error()) {
		return nil, err
	}
	err := p.Settle()
	return p.Server.Requests()[before:], err
}

// run goes through the page's eval, which takes statements and acts as the page's own script.
func (p Player) run(script string) error {
	return p.Browser.Eval("(async () => void await window.eval("+quote(script)+"))()", nil)
}

// Settle waits for the page to finish its requests.
func (p Player) Settle() error {
	begun := time.Now()
	return wait.Until("the page to finish its requests", func() (bool, error) {
		if min(time.Since(begun), p.Server.idleFor()) < lull {
			return false, nil
		}
		return holds(p.Browser, pageIsIdle)
	})
}
