package manual

import (
	"strings"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// page is a parsed Markdown file. Fyne's own reader of Markdown knows no tables.
type page struct {
	name, title string
	source      []byte
	root        ast.Node
	sections    []section
}

// section is a heading with all that follows it up to the next.
type section struct {
	title, anchor string
	level         int
	// block is the heading's place among the page's blocks.
	block int
	// text is in lower case, for searching.
	text string
}

func parse(name string, source []byte) *page {
	p := &page{name: name, title: name, source: source}
	p.root = goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	for block, n := 0, p.root.FirstChild(); n != nil; block, n = block+1, n.NextSibling() {
		words := p.plain(n)
		if heading, ok := n.(*ast.Heading); ok {
			p.sections = append(p.sections, section{title: words, anchor: anchorOf(words), level: heading.Level, block: block})
			if block == 0 {
				p.title = words
			}
		}
		if last := len(p.sections) - 1; last >= 0 {
			p.sections[last].text += strings.ToLower(words) + " "
		}
	}
	return p
}

// plain returns the words of a node without their markup.
func (p *page) plain(n ast.Node) string {
	var b strings.Builder
	switch n := n.(type) {
	case *ast.Text:
		words := n.Value(p.source)
		if _, code := n.Parent().(*ast.CodeSpan); !code {
			words = util.ResolveEntityNames(util.UnescapePunctuations(words))
		}
		if b.Write(words); n.SoftLineBreak() || n.HardLineBreak() {
			b.WriteByte(' ')
		}
	case *ast.AutoLink:
		b.Write(n.URL(p.source))
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		b.Write(n.Lines().Value(p.source))
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if b.WriteString(p.plain(child)); child.Type() == ast.TypeBlock {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

// anchorOf names a heading as links in Markdown do.
func anchorOf(title string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_':
			return unicode.ToLower(r)
		}
		return -1
	}, title)
}
