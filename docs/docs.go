// Package docs holds the manual, so that the program can show it offline.
package docs

import "embed"

// Pages holds the manual's Markdown pages, with their pictures under images.
//
//go:embed *.md images
var Pages embed.FS
