// Reads the file that the user picked, and saves exports. The other half is wasm/files.go.

export const files = {};
