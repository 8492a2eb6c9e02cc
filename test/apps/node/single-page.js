// A front end for better-auth.js, on another host. Its one setting, api, is that server's address.
import { page, serve, settings } from "./site.js";

function runInBrowser(api) {
  const [heading, form, logout] = document.querySelectorAll("h1, form, #logout");
  const call = (path, options) => fetch(api + path, { credentials: "include", ...options });
  const post = (path, body) => call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

  async function drawAfter(action) {
    document.body.ariaBusy = "true";
    await action;
    const me = await call("/api/me");
    heading.textContent = me.ok ? `Hello, ${(await me.json()).name}` : "Log in";
    form.hidden = me.ok;
    logout.hidden = !me.ok;
    document.body.ariaBusy = "false";
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    drawAfter(post("/api/auth/sign-in/email", { email: `${form.username.value}@example.com`, password: form.password.value }));
  };
  logout.onclick = () => drawAfter(post("/api/auth/sign-out", {}));
  drawAfter();
}

const html = page(`<h1></h1>
<form><input name="username"><input name="password" type="password"><button>Log in</button></form>
<button id="logout">Log out</button>
<script>(${runInBrowser})(${JSON.stringify(settings.api)})</script>`);

serve((app) => app.get("/", (request, response) => response.send(html)));
