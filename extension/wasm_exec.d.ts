// The build copies Go's own loader beside this file. It only defines the global Go, and is not ours to check.
export {};
