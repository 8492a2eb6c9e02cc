package har

// Limits on what is read. Each is above what a browser writes.
const (
	// MostStringBytes bounds a HAR's cookie headers and cookie fields. Other strings may have any length.
	MostStringBytes = 2 << 20
	// MostHeaders bounds each list of headers or cookies in a HAR entry.
	MostHeaders = 10_000
	// MostEntryBytes bounds all that is kept of one HAR entry.
	MostEntryBytes = 8 << 20
)

// Longer text in these fields is cut, since it says nothing more about cookies. A data: address can be megabytes.
const (
	addressBytes = 8 << 10
	wordBytes    = 256
)
