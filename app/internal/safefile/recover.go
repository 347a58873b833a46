package safefile

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	lockName = regexp.MustCompile(`^\.edgewise-([A-Z2-7]{10})\.lock\.tmp$`)
	// bareDraft is a draft of the first release, which took no lock.
	bareDraft = regexp.MustCompile(`^\.edgewise-[A-Z2-7]{10}\.tmp$`)
)

// Recover makes a folder all old or all new if a writer was killed in it, and
// clears the hidden files of such writers. It leaves those of living ones alone.
func Recover(dir string) error {
	entries, _ := os.ReadDir(dir) // what is no folder has nothing to recover
	if !slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return e.Name() == turnName || lockName.MatchString(e.Name()) || bareDraft.MatchString(e.Name())
	}) {
		return nil
	}
	turn, err := takeTurn(dir)
	if err != nil {
		if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasSuffix(e.Name(), ".swap.tmp") }) {
			return unfinished(dir, err)
		}
		return nil // the folder is whole, and may be one that can only be read
	}
	defer turn.remove()
	return sweep(dir)
}

// sweep is [Recover] for one who has the turn.
func sweep(dir string) error {
	entries, _ := os.ReadDir(dir) // a folder may allow writing and no listing
	for _, e := range entries {
		path := filepath.Join(dir, e.Name())
		if match := lockName.FindStringSubmatch(e.Name()); match != nil {
			if err := (&batch{dir: dir, id: match[1]}).recover(); err != nil {
				return unfinished(dir, err)
			}
		} else if bareDraft.MatchString(e.Name()) && idle(path) {
			_ = os.Remove(path) // what stays does no harm
		}
	}
	return nil
}

// idle stands in for a lock where there is none: no writer leaves a file alone for an hour.
func idle(path string) bool {
	info, err := os.Lstat(path)
	return err != nil || time.Since(info.ModTime()) > time.Hour
}

// recover ends the batch if its writer is gone. A swap that had brought in any
// new file is completed, and another is undone.
func (b *batch) recover() error {
	if b.lock, _ = acquire(b.file("lock"), 0); b.lock == nil {
		return nil
	}
	list, _ := os.ReadFile(b.file("list")) // without it there are no drafts yet
	if names := strings.Split(string(list), "\x00"); !slices.ContainsFunc(names, func(name string) bool { return !filepath.IsLocal(name) }) {
		b.place(names)
	}
	if !b.lock.Locked() && (!idle(b.file("lock")) || slices.ContainsFunc(b.slots, func(s slot) bool { return !idle(s.draft) })) {
		return nil
	}
	defer b.end()
	if !exists(b.file("swap")) {
		return nil
	}
	from := func(s slot) string { return s.old }
	if slices.ContainsFunc(b.slots, func(s slot) bool { return !exists(s.draft) }) {
		from = func(s slot) string { return s.draft }
	}
	if err := b.refill(from); err != nil {
		return err
	}
	return b.settled()
}

func unfinished(dir string, err error) error {
	return fmt.Errorf("the writing of %s was cut short, and cannot be put right: %w", dir, err)
}
