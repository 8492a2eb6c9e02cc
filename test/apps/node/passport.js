import express from "express";
import session from "express-session";
import passport from "passport";
import { Strategy } from "passport-local";
import { address, alice, greeting, page, password, secret, serve, settings } from "./site.js";

passport.use(new Strategy((name, given, done) => done(null, name === alice.name && given === password && alice)));
passport.serializeUser((user, done) => done(null, user.id));
passport.deserializeUser((id, done) => done(null, id === alice.id && alice));

const form = page(`<form method="post"><input name="username"><input name="password" type="password"><button>Log in</button></form>`);

serve((app) => {
  app.use(session({ secret, resave: false, saveUninitialized: false, cookie: { secure: "auto" }, ...settings }), passport.session());
  app.get("/", (request, response) => (request.user ? response.send(greeting(request.user.name, "/logout")) : response.redirect("/login")));
  app.get("/login", (request, response) => response.send(form));
  app.post("/login", express.urlencoded(), passport.authenticate("local", { successRedirect: `${address}/`, failureRedirect: "/login" }));
  app.get("/logout", (request, response, next) => request.logout((error) => (error ? next(error) : response.redirect("/login"))));
});
