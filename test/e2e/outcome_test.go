package e2e

import (
	"fmt"
	"net/http"
	"testing"

	"cookieclash/internal/rig/testsite"
)

// graphQLPage gives no hint in an address or a status: every call is a POST to /graphql that is answered 200.
const graphQLPage = `<!doctype html><meta charset="utf-8"><title>Laden</title><link rel="icon" href="data:,">
<form><input name="user" value="anna"><input name="password" type="password"><button>Anmelden</button></form><p></p>
<script>
const [form, message] = document.querySelectorAll("form, p");
const ask = (fields) => fetch("/graphql", { method: "POST", body: new URLSearchParams(fields) }).then((r) => r.json());
form.onsubmit = async (event) => {
	event.preventDefault();
	if ((await ask(new FormData(form))).errors) return void (message.textContent = "Falsches Passwort");
	form.remove();
	history.pushState(null, "", "/konto");
	message.textContent = "Hallo, " + (await ask({ query: "{ ich }" })).data.ich;
};
</script>`

func serveGraphQL(w http.ResponseWriter, r *http.Request) {
	_, noLogin := r.Cookie("sitzung")
	switch {
	case r.URL.Path != "/graphql":
		fmt.Fprint(w, graphQLPage)
	case r.FormValue("password") == "richtig":
		w.Header().Set("Set-Cookie", "sitzung=8f14e45fceea167a5a36dedd4bea2543; Path=/; Secure; HttpOnly; SameSite=Lax")
		fmt.Fprint(w, `{"data":{}}`)
	case noLogin == nil:
		fmt.Fprint(w, `{"data":{"ich":"Anna"}}`)
	default:
		fmt.Fprint(w, `{"errors":[{"message":"nein"}]}`)
	}
}

func TestALoginIsKnownByItsFormWhateverItsAddressAndStatus(t *testing.T) {
	s := start(t)
	plain, secure := testsite.Listen(http.HandlerFunc(serveGraphQL))
	t.Cleanup(plain.Close)
	t.Cleanup(secure.Close)
	s.must(s.tab.Navigate(testsite.WithPort(app+"anmelden", plain, secure)))
	s.openPanel()
	s.waitStored("session", testsite.FormDigest)
	submit := func(password, message string) {
		s.must(s.tab.Eval(fmt.Sprintf(`form.password.value = %q; form.querySelector("button").click()`, password), nil))
		s.must(s.tab.WaitFor(fmt.Sprintf("message.textContent === %q", message)))
	}

	submit("falsch", "Falsches Passwort")
	s.see(`[data-answer][data-login="out"]`, "/graphql", "the password was wrong")
	s.photograph("login-wrong-password")
	s.seeCount(`.icon.ok, .icon.problem, [data-login="in"], `+answer("problem"), 0)
	s.waitForBadge("")

	submit("richtig", "Hallo, Anna")
	s.see(answer("clear") + `[data-login="in"] .icon.ok`)
	s.seeCount(`[data-trail="sitzung"] [data-state="ok"]`, 5)
	s.photograph("login-in")

	s.click(action("still-out"))
	s.see(`[data-answer][data-login="out"]`)
	s.seeCount("[data-answer] .icon.ok", 0)
	s.photograph("login-still-out")
}
