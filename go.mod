module cookieclash

go 1.26.0

ignore node_modules

require (
	github.com/stretchr/testify v1.12.1
	golang.org/x/net v0.65.0
	pgregory.net/rapid v1.3.0
)

require (
	go.yaml.in/yaml/v3 v3.0.5 // indirect
	golang.org/x/text v0.45.0 // indirect
)
