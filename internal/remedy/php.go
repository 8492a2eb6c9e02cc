package remedy

func php(f *Fix) (Snippet, error) {
	quote := func(line string) string { return quoteBytes(line, "$") }
	return withCall("const OLD_COOKIES = [\n"+listed(f.Lines, "    ", quote)+`];

function delete_old_cookies(): void
{
    foreach (OLD_COOKIES as $line) {
        header("Set-Cookie: $line", false);
    }
}
`, "//", "Before setcookie()", "delete_old_cookies();"), nil
}
