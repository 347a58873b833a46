package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// progressBar draws on standard error, if that is a terminal and the work lasts.
type progressBar struct {
	// terminal is nil if there is none.
	terminal io.Writer
	next     time.Time
	width    int
}

func newProgressBar(cmd *cobra.Command) *progressBar {
	bar := &progressBar{next: time.Now().Add(300 * time.Millisecond)}
	if file, ok := cmd.ErrOrStderr().(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			bar.terminal = file
		}
	}
	return bar
}

// show draws the bar at most ten times a second.
func (b *progressBar) show(done, total int, format string, args ...any) {
	if b.terminal == nil || time.Now().Before(b.next) {
		return
	}
	const cells = 24
	full := min(cells, cells*done/max(total, 1))
	line := "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + fmt.Sprintf(format, args...)
	b.next, b.width = time.Now().Add(100*time.Millisecond), max(b.width, len(line))
	_, _ = fmt.Fprintf(b.terminal, "\r%-*s", b.width, line) // a lost bar is no failure
}

// clear takes the bar off the screen.
func (b *progressBar) clear() {
	if b.width > 0 {
		_, _ = fmt.Fprintf(b.terminal, "\r%*s\r", b.width, "")
		b.width = 0
	}
}

// count returns a function that shows how many of some things are done.
func (b *progressBar) count(thing string) func(done, total int) {
	return func(done, total int) { b.show(done, total, "%s %d of %d", thing, done, total) }
}
