package remedy

func php(f *Fix) (Snippet, error) { return phpHeaders(f, "Before setcookie()"), nil }

// laravel goes past the cookie queue. PHP sends what header() was given ahead of the response's own cookies.
func laravel(f *Fix) (Snippet, error) {
	return phpHeaders(f, "In the controller, beside Cookie::queue(). Not tested under Octane"), nil
}

func phpHeaders(f *Fix, when string) Snippet {
	quote := func(line string) string { return quoteBytes(line, "$") }
	return withCall("const OLD_COOKIES = [\n"+listed(f.Lines, "    ", quote)+`];

function delete_old_cookies(): void
{
    foreach (OLD_COOKIES as $line) {
        header("Set-Cookie: $line", false);
    }
}
`, "//", when, "delete_old_cookies();")
}
