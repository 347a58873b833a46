package docs_test

import (
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"edgewise/docs"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

var notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)

// outline returns where a page's links and pictures lead, and the anchors of its headings.
func outline(source []byte) (links, anchors []string) {
	page := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(page, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // it returns no error
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Link:
			links = append(links, string(n.Destination))
		case *ast.Image:
			links = append(links, string(n.Destination))
		case *ast.Heading:
			title := notInAnchor.ReplaceAllString(string(n.Lines().Value(source)), "")
			anchors = append(anchors, strings.ToLower(strings.ReplaceAll(title, " ", "-")))
		}
		return ast.WalkContinue, nil
	})
	return links, anchors
}

// follow reports each link of a page that leads to no file or no heading, and
// returns the files that the others lead to.
func follow(t *testing.T, files fs.FS, page string) (reached []string) {
	t.Helper()
	source, err := fs.ReadFile(files, page)
	if err != nil {
		t.Fatal(err)
	}
	links, _ := outline(source)
	for _, link := range links {
		to, err := url.Parse(link)
		if err != nil {
			t.Errorf("%s: %v", page, err)
			continue
		}
		if to.IsAbs() {
			continue
		}
		name := page
		if to.Path != "" {
			name = path.Join(path.Dir(page), to.Path)
		}
		target, err := fs.ReadFile(files, name)
		if err != nil {
			t.Errorf("%s links to %s: %v", page, link, err)
			continue
		}
		if to.Fragment != "" {
			if _, anchors := outline(target); !slices.Contains(anchors, to.Fragment) {
				t.Errorf("%s links to %s, which is none of the headings %v", page, link, anchors)
			}
		}
		reached = append(reached, name)
	}
	return reached
}

// The manual is read offline too, so its links must stay within what is embedded.
func TestLinksResolveAndTheReadmeListsEveryPage(t *testing.T) {
	pages, err := fs.Glob(docs.Pages, "*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found the pages %v: %v", pages, err)
	}
	listed := follow(t, os.DirFS(".."), "README.md")
	for _, page := range pages {
		follow(t, docs.Pages, page)
		if !slices.Contains(listed, "docs/"+page) {
			t.Errorf("README.md has no link to docs/%s", page)
		}
	}
}
