package remedy

func rack(f *Fix) (Snippet, error) {
	quote := func(line string) string { return quoteBytes(line, "#") }
	return withCall("OLD_COOKIES = [\n"+listed(f.Lines, "  ", quote)+`].freeze

def delete_old_cookies(response)
  lines = OLD_COOKIES + Array(response.get_header(Rack::SET_COOKIE))
  # Rack 2 wants one string, and Rack 3 an array.
  lines = lines.join("\n") if Rack.release.to_i < 3
  response.set_header(Rack::SET_COOKIE, lines)
end
`, "#", "In the action, or on a Rack::Response", "delete_old_cookies(response)"), nil
}
