// Package version holds the program's version, for reports and for the window.
package version

// Number is the version, which FyneApp.toml repeats for the packager.
const Number = "0.1.0"
