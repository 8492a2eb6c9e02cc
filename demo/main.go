// Command demo shows the story in a throwaway browser profile. With no display
// it plays the story through the real panel and prints what the server saw.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"

	"cookieclash/demo/story"
	"cookieclash/internal/rig/chromium"
)

func main() {
	hasDisplay := runtime.GOOS != "linux" || os.Getenv("DISPLAY")+os.Getenv("WAYLAND_DISPLAY") != ""
	headless := flag.Bool("headless", !hasDisplay, "play the story without a window")
	pictures := flag.String("pictures", "build", "folder for the screenshots of a headless run")
	flag.Parse()
	log.SetFlags(0)
	if err := run(*headless, *pictures); err != nil {
		log.Fatal("demo: ", err)
	}
}

func run(headless bool, pictures string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	app := story.Start()
	defer app.Close()
	browser, err := chromium.Launch(ctx, chromium.Options{Extension: ".", Visible: !headless})
	if err != nil {
		return err
	}
	defer browser.Close()

	panel, err := stage(app, browser)
	if err != nil {
		return err
	}
	if headless {
		return (&player{app: app, tab: browser.Tab, panel: panel, pictures: pictures}).play()
	}
	fmt.Println("The browser shows the 401 and the Cookie Clash panel. Close it, or press Ctrl+C, to end the demo.")
	<-browser.Done()
	return nil
}

// stage logs in on both environments, and opens DevTools only after the 401, as people do.
func stage(app *story.App, browser *chromium.Browser) (*chromium.Panel, error) {
	for _, address := range app.Clash() {
		if err := browser.Tab.Navigate(address); err != nil {
			return nil, err
		}
	}
	if err := browser.Tab.Eval("firstCall", nil); err != nil {
		return nil, err
	}
	devtools, err := browser.OpenDevTools(browser.Tab)
	if err != nil {
		return nil, err
	}
	panel, err := devtools.ShowPanel()
	if err != nil {
		return nil, err
	}
	return panel, panel.WaitFor(`document.querySelector("[data-conflict]")`)
}
