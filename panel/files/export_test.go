package files

const (
	MostPasteBytes   = mostPasteBytes
	MostFileFindings = mostFileFindings
)
