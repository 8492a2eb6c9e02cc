import { ExpressAuth, getSession } from "@auth/express";
import Credentials from "@auth/express/providers/credentials";
import { address, alice, greeting, password, secret, serve, settings } from "./site.js";

const provider = Credentials({
  credentials: { username: {}, password: { type: "password" } },
  authorize: (given) => (given.username === alice.name && given.password === password ? alice : null),
});
const config = { secret, trustHost: true, basePath: "/auth", providers: [provider], ...settings };

serve((app) => {
  app.use("/auth", ExpressAuth(config));
  app.get("/", async (request, response) => {
    const session = await getSession(request, config);
    if (session) response.send(greeting(session.user.name, "/auth/signout"));
    else response.redirect(`/auth/signin?${new URLSearchParams({ callbackUrl: `${address}/` })}`);
  });
});
