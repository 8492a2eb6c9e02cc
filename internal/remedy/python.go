package remedy

// pythonList has one character for each byte, since WSGI and ASGI servers send headers as Latin-1.
func pythonList(f *Fix) string {
	return "OLD_COOKIES = [\n" + listed(f.Lines, "    ", quote) + "]\n\n\n"
}

func django(f *Fix) (Snippet, error) {
	return withCall(pythonList(f)+`def delete_old_cookies(response):
    # Django sends items() first, then response.cookies.
    items = response.items
    deletions = [("Set-Cookie", line) for line in OLD_COOKIES]
    response.items = lambda: [*deletions, *items()]

`, "#", "In the Django or DRF view, in place of delete_cookie()", "delete_old_cookies(response)"), nil
}

func fastAPI(f *Fix) (Snippet, error) { return pythonHeaders(f, "append"), nil }

func flask(f *Fix) (Snippet, error) { return pythonHeaders(f, "add"), nil }

func pythonHeaders(f *Fix, method string) Snippet {
	return withCall(pythonList(f)+`def delete_old_cookies(response):
    for line in OLD_COOKIES:
        response.headers.`+method+`("Set-Cookie", line)

`, "#", "Before response.set_cookie()", "delete_old_cookies(response)")
}
