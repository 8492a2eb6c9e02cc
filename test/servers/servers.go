package servers

// Debian's packages belong to this Python, which need not be the first on the path.
const (
	python  = "/usr/bin/python3"
	uvicorn = python + " -m uvicorn --host 127.0.0.1 --port $PORT --lifespan off "
)

// The two ways to serve Django.
var (
	DjangoWSGI = Server{Name: "Django-WSGI", Stack: "django", app: "django", serve: python + " server.py"}
	DjangoASGI = Server{Name: "Django-ASGI", Stack: "django", app: "django", serve: uvicorn + "server:asgi"}
)

var servers = []Server{
	DjangoWSGI,
	DjangoASGI,
	{Name: "DRF-WSGI", Stack: "django", app: "django", serve: DjangoWSGI.serve, prefix: "/drf"},
	{Name: "DRF-ASGI", Stack: "django", app: "django", serve: DjangoASGI.serve, prefix: "/drf"},
	{Name: "Express", Stack: "express", app: "express", serve: "node server.mjs"},
	{Name: "FastAPI", Stack: "fastapi", app: "fastapi", serve: uvicorn + "server:app"},
	{Name: "Flask", Stack: "flask", app: "flask", serve: python + " -m flask --app server run --port $PORT"},
	{Name: "Go", Stack: "go", app: "go", build: "go build -o server main.go", serve: "./server"},
	{Name: "Laravel", Stack: "laravel", app: "laravel", serve: "php -S 127.0.0.1:$PORT server.php"},
	{Name: "Next-App", Stack: "nextjs", app: "next-app", build: nextBuild, serve: nextStart},
	{Name: "Next-Pages", Stack: "nextjs-pages", app: "next-pages", build: nextBuild, serve: nextStart, prefix: "/api"},
	{Name: "nginx", Stack: "nginx", app: "nginx", serve: `nginx -e stderr -p "$PWD" -c nginx.conf`},
	{Name: "PHP", Stack: "php", app: "php", serve: "php -S 127.0.0.1:$PORT server.php"},
	{Name: "Rack", Stack: "rails", app: "rack", serve: rackup},
	{Name: "Rails", Stack: "rails", app: "rails", serve: rackup},
}

const (
	nextBuild = "node_modules/.bin/next build --no-lint"
	nextStart = "node_modules/.bin/next start -H 127.0.0.1 -p $PORT"
	rackup    = "rackup -s webrick -o 127.0.0.1 -p $PORT"
)
