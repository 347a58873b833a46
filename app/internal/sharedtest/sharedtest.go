// Package sharedtest finds, for tests, the data and reference scripts that
// belong to others and so lie in a folder "shared" beside the checkout.
package sharedtest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a shared file, given with forward slashes. Where the
// file is absent the test is skipped or, under CI=true, fails.
func Path(t testing.TB, name string) string {
	t.Helper()
	_, here, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(here), "..", "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		Missing(t, "the shared file "+path)
	}
	return path
}

// Missing skips the test for want of something or, under CI=true, fails it.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("this test needs %s", what)
	}
	t.Skipf("this test needs %s", what)
}
