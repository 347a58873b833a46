//go:build !linux

package memory

// Create returns nil, as this system shares no memory.
func Create(int) *Region { return nil }

// Open returns nil, as this system shares no memory.
func Open(string, int) *Region { return nil }
