package sdk

import (
	"embed"
	"io/fs"
)

//go:embed *.go internal proto python/*.py python/edgewise/*.py sdktest
var source embed.FS

// Source returns the files of this SDK, with the Python helper. Edgewise copies
// them beside a new plugin, which then builds anywhere.
func Source() fs.FS { return source }
