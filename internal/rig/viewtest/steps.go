package viewtest

import "fmt"

// Open shows a login form, before anything is watched. Walk begins there.
func (t *Tour) Open() {
	t.Helper()
	if err := t.Tab.Navigate(t.withPort(App + "login?lang=en&state=0123456789abcdefghij#token=secret")); err != nil {
		t.Fatal(err)
	}
}

// Walk goes through all that the script reports. A step that must report nothing is checked by the one after it.
func (t *Tour) Walk() {
	t.Expect("/login login")
	t.Do(`$("a").click(); $("[name=pass]").type = "text"; document.title = "cached"`)
	t.Do(`$("form").submit()`, "/login login submitted", "/home links:login")
	t.Do(`$("a").remove()`, "/home")
	t.Do(`history.back()`, "/login login")
	t.Do(`if (document.title !== "cached") throw new Error("the page was not in the back/forward cache")`)

	t.Visit(App+"app", "/app")
	t.Do(`history.pushState(null, "", "#/in?token=secret"); $("div").className = ""`, "/app/in login")
	t.Do(`document.body.appendChild(document.createElement("button")).click(); $("button").click()`, "/app/in login submitted")
	t.Do(`$("div").hidden = true`, "/app/in")
	t.Do(`document.body.innerHTML = '<a href="#/out">Out</a><a href="#">Top</a><input autocomplete="one-time-code">'`, "/app/in code")
	t.Do(`document.body.innerHTML = '<a href="#/in">In</a>'`, "/app/in links:login")

	t.Visit(App+"shadow", "/shadow")
	t.Do(`document.body.appendChild(document.createElement("p")).attachShadow({ mode: "open" }).innerHTML =
		'<form onsubmit="return false"><input type="password" name="new"><input type="password"></form>'`, "/shadow change")
	t.Do(`$("p").shadowRoot.firstChild.requestSubmit()`, "/shadow change submitted")
	t.Do(`$("p").shadowRoot.firstChild.style.visibility = "hidden"`, "/shadow")

	t.Visit(App+"frames", "/frames")
	t.Do(t.Framing(App+"plain")+t.Framing(App+"login")+`$("iframe + iframe").id = "form"`, "/login frame login")
	t.Do(`$("#form").contentDocument.querySelector("input").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }))`,
		"/login frame login submitted")
	t.Do(`$("#form").src = "/plain"`, "/login frame")
	t.Do(`$("#form").src = "/login"`, "/login frame login")
	t.Do(`$("#form").remove()`, "/login frame")
}

// Framing is a statement that adds a frame to the page.
func (t *Tour) Framing(address string) string {
	return fmt.Sprintf(`document.body.append(Object.assign(document.createElement("iframe"), { src: %q }));`, t.withPort(address))
}
