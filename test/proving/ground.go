package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"cookieclash/internal/rig/replay"
	"cookieclash/internal/rig/story"
	"cookieclash/test/proving/apps"
)

// ground is the one browser and proxy that all the cases take turns in.
type ground struct {
	*options
	ctx     context.Context
	verb    string
	proxy   *proxy
	browser story.Chromium
	// played has what this run recorded.
	played []*replay.Recording
	// folders are those of the apps, which no recording may name.
	folders []string
}

func playAll(ctx context.Context, verb string, o *options) error {
	g := &ground{options: o, ctx: ctx, verb: verb, proxy: startProxy()}
	defer g.proxy.close()
	// An error page that reloads itself would make a case depend on the machine's speed.
	browser, err := story.LaunchChromium(ctx, ".", g.proxy.ports(), "disable-auto-reload")
	if err != nil {
		return err
	}
	defer browser.Close()
	g.browser = browser.(story.Chromium)
	var failures []error
	for _, app := range apps.All() {
		if isPicked(o.apps, app.Name) && ctx.Err() == nil {
			failures = append(failures, g.playApp(app))
		}
	}
	if verb == "live" {
		totals, err := replay.Totals(g.played, "apps")
		fmt.Println(totals)
		failures = append(failures, err)
	}
	return errors.Join(append(failures, ctx.Err())...)
}

// playApp saves the cases that could be played, even if others could not.
func (g *ground) playApp(app *apps.App) error {
	r := &replay.Recording{Name: app.Name}
	if g.verb == "record" && len(g.faults) > 0 {
		if old, err := replay.Load(filepath.Join(home, recordings, app.Name+replay.Extension)); err == nil {
			r = old
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	r.Sealed, g.played = app.Sealed, append(g.played, r)
	err := g.playOver("https", app, r)
	if len(r.Cases) > 0 || err == nil {
		err = errors.Join(err, g.playOver("http", app, r))
	}
	if g.verb != "record" || len(r.Cases) == 0 || g.ctx.Err() != nil {
		return err
	}
	return errors.Join(err, r.Save(filepath.Join(home, recordings), g.disguise()...))
}

func (g *ground) playOver(scheme string, app *apps.App, r *replay.Recording) (err error) {
	due := slices.DeleteFunc(slices.Clone(scripts), func(s *script) bool {
		return !isPicked(g.faults, s.name) || s.isOverHTTP != (scheme == "http")
	})
	if scheme == "http" && app.Has(apps.HTTPSOnly) {
		for _, s := range due {
			r.Put(&replay.Case{Name: s.name, Dropped: "the app has no login over http"})
		}
		return nil
	}
	if len(due) == 0 {
		return nil
	}
	site, err := apps.Deploy(app, ".", scheme)
	if err != nil {
		return err
	}
	defer func() {
		if output := site.Stop(); err != nil && g.mayShow(app) {
			err = fmt.Errorf("%w\n%s", err, output)
		}
	}()
	g.folders = append(g.folders, site.Folders...)
	g.proxy.route(site.Ports)
	d := &deployment{ground: g, app: app, address: site.Address}
	var failures []error
	for _, s := range due {
		if s != healthy && d.login == nil {
			if err := d.observeLogin(); err != nil {
				return errors.Join(append(failures, fmt.Errorf("%s over %s, with no fault: %w", app.Name, scheme, err))...)
			}
		}
		began := time.Now()
		c, err := d.play(s)
		if err == nil {
			r.Put(c)
			err = g.report(app, c, time.Since(began))
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s/%s: %w", app.Name, s.name, err))
		}
		// Faults prove nothing of an app that does not work without them.
		if c == nil && s == healthy || g.ctx.Err() != nil {
			break
		}
	}
	return errors.Join(failures...)
}

func (g *ground) mayShow(app *apps.App) bool { return !app.Sealed || g.unseal }

func (g *ground) report(app *apps.App, c *replay.Case, taken time.Duration) error {
	outcome := "played"
	switch {
	case c.Dropped != "":
		outcome = "dropped: " + c.Dropped
	case g.mayShow(app) && len(c.Checkpoints) == 1:
		result, err := c.Judge(c.Checkpoints[0])
		if err != nil {
			return err
		}
		outcome = fmt.Sprint(result.Grades)
	}
	fmt.Printf("%-40s %4.1fs  %s\n", app.Name+"/"+c.Name, taken.Seconds(), outcome)
	if g.isVerbose && g.mayShow(app) {
		return c.Show(os.Stdout)
	}
	return nil
}

// disguise pairs each path of this machine with a made-up one, also as PHP writes it in JSON. Error pages show such paths.
func (g *ground) disguise() (pairs []string) {
	// A path that cannot be found cannot have been shown either.
	checkout, _ := os.Getwd()
	cache, _ := os.UserCacheDir()
	for _, path := range slices.Concat(g.folders, []string{os.Getenv("APP_PACKAGES"), checkout, cache}) {
		if len(path) > 1 {
			pairs = append(pairs, path, "/srv/app", strings.ReplaceAll(path, "/", `\\/`), `\\/srv\\/app`)
		}
	}
	return pairs
}
