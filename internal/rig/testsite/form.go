package testsite

import "fmt"

const (
	// FormDigest is how the journal names the form of ShowForm: FNV-1a of its fields' names.
	FormDigest = "7a1e2560"
	// SubmitForm is a script that presses that form's button, and settles once the answer has come.
	SubmitForm = `(document.querySelector("#sign-in button").click(), signedIn)`
)

// ShowForm is a script that adds a password form to a page. The form posts to an address by fetch, and goes away on a 2xx.
func ShowForm(address string) string {
	return fmt.Sprintf(`{
		const form = document.body.appendChild(document.createElement("form"));
		form.id = "sign-in";
		form.innerHTML = '<input name="user" value="ann"><input name="password" type="password" value="right"><button>Log in</button>';
		window.signedIn = new Promise((resolve) => (form.onsubmit = (event) => {
			event.preventDefault();
			resolve(fetch(%q, { method: "POST", credentials: "include", body: new URLSearchParams(new FormData(form)) })
				.then((r) => r.text().then(() => void (r.ok && form.remove()))));
		}));
	} 0`, address)
}
