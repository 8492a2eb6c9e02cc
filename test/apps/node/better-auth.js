import { betterAuth } from "better-auth";
import { memoryAdapter } from "better-auth/adapters/memory";
import { fromNodeHeaders, toNodeHandler } from "better-auth/node";
import { address, alice, password, secret, serve, settings } from "./site.js";

const auth = betterAuth({
  secret,
  baseURL: address,
  database: memoryAdapter({ user: [], session: [], account: [], verification: [] }),
  emailAndPassword: { enabled: true },
  telemetry: { enabled: false },
  ...settings,
});
await auth.api.signUpEmail({ body: { name: alice.name, email: alice.email, password } });

serve((app) => {
  app.use((request, response, next) => {
    if (settings.trustedOrigins.includes(request.headers.origin)) {
      response.set({
        "Access-Control-Allow-Origin": request.headers.origin,
        "Access-Control-Allow-Credentials": "true",
        "Access-Control-Allow-Headers": "Content-Type",
      });
    }
    response.vary("Origin");
    if (request.method === "OPTIONS") response.sendStatus(204);
    else next();
  });
  app.all("/api/auth/*route", toNodeHandler(auth));
  app.get("/api/me", async (request, response) => {
    const session = await auth.api.getSession({ headers: fromNodeHeaders(request.headers) });
    if (session) response.json({ name: session.user.name });
    else response.sendStatus(401);
  });
});
