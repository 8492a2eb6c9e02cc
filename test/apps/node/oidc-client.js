import { auth } from "express-openid-connect";
import { address, greeting, page, secret, serve, settings } from "./site.js";

// The provider's name leads to loopback only in the browser.
function customFetch(url, options) {
  const { host, pathname, search } = new URL(url);
  const headers = new Headers(options.headers);
  headers.set("X-Forwarded-Host", host);
  headers.set("X-Forwarded-Proto", "https");
  return fetch(`http://127.0.0.1:${process.env.PROVIDER_PORT}${pathname}${search}`, { ...options, headers });
}

serve((app) => {
  app.get("/favicon.ico", (request, response) => response.sendStatus(404));
  app.get("/goodbye", (request, response) => response.send(page("<h1>Goodbye</h1>")));
  app.use(auth({ secret, baseURL: address, customFetch, enableTelemetry: false, idpLogout: true, routes: { postLogoutRedirect: "/goodbye" }, ...settings }));
  app.get("/", (request, response) => response.send(greeting(request.oidc.user.sub, "/logout")));
});
