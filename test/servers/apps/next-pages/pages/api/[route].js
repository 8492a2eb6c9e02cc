// <snippet>

export default function handler(req, res) {
  if (req.query.route === "read") return res.send(req.cookies.access);
  if (req.query.route === "naive") res.appendHeader("Set-Cookie", "access=; Domain=example.com; Path=/; Max-Age=0");
  res.appendHeader("Set-Cookie", "access=new; Path=/");
  if (req.query.route === "login") {
    // <call>
  }
  res.send("ok");
}
