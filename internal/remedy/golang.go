package remedy

// goHandler adds raw headers, because http.SetCookie drops a name that is not a token.
func goHandler(f *Fix) (Snippet, error) {
	return withCall("var oldCookies = []string{\n"+listed(f.Lines, "\t", quote)+`}

func deleteOldCookies(w http.ResponseWriter) {
	for _, line := range oldCookies {
		w.Header().Add("Set-Cookie", line)
	}
}
`, "//", "Before http.SetCookie", "deleteOldCookies(w)"), nil
}
