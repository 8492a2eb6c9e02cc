package main

import (
	"cookieclash/internal/diagnose"
	"cookieclash/internal/stack"
)

// readersOf says, for each member, which server reads it. With no server given, it marks both ends.
func readersOf(c *diagnose.Conflict, server *stack.Stack) []string {
	readers := make([]string, len(c.Members))
	if server == nil {
		first, last := c.Ends()
		for i := range readers {
			switch {
			case first[i] && last[i]:
				readers[i] = "<- every server reads part of this"
			case first[i]:
				readers[i] = "<- read by Go, Express, PHP..."
			case last[i]:
				readers[i] = "<- read by Django, FastAPI..."
			}
		}
		return readers
	}
	header := c.Carried()
	for i, member := range c.Members {
		read := 0
		for _, part := range member.Parts {
			if winner := server.Reads(header, part.Name); winner >= 0 && header[winner].Key == part.Key {
				read++
			}
		}
		if read == len(member.Parts) {
			readers[i] = "<- " + server.Name + " reads this"
		} else if read > 0 {
			readers[i] = "<- " + server.Name + " reads part of this"
		}
	}
	return readers
}
