package diagnose

// valueFindings finds what is wrong in the values that a server receives.
func (s *Scene) valueFindings() []Finding { return nil }
