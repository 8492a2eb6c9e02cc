import express from "express";

export const address = process.env.ADDRESS;
export const secret = process.env.SECRET;
export const settings = JSON.parse(process.env.SETTINGS);

export const alice = { id: "1", name: "alice", email: "alice@example.com" };
export const password = "correct horse";

export const page = (body) => `<!doctype html><title>App</title>${body}`;
export const greeting = (name, logout) => page(`<h1>Hello, ${name}</h1><a id="logout" href="${logout}">Log out</a>`);

/** Serves the routes that a function adds, behind a proxy that ends TLS. */
export function serve(addRoutes) {
  const app = express().set("trust proxy", "loopback");
  addRoutes(app);
  app.listen(process.env.PORT, "127.0.0.1");
}
