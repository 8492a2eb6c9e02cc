import cookieParser from "cookie-parser";
import express from "express";

// <snippet>

express()
  .use(cookieParser())
  .get("/login", (req, res) => {
    res.cookie("access", "new");
    // <call>
    res.send("ok");
  })
  .get("/naive", (req, res) => res.clearCookie("access", { domain: "example.com" }).cookie("access", "new").send("ok"))
  .get("/read", (req, res) => res.send(req.cookies.access))
  .listen(process.env.PORT, "127.0.0.1");
