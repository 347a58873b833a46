package safefile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// patience is how long to wait for another's swap, which takes a few renames.
const patience = 30 * time.Second

// turnName is the lock that lets one swap or recovery at a time into a folder.
const turnName = ".edgewise-turn.tmp"

var errHeld = errors.New("another Edgewise is writing there; try again when it has ended")

// lock is a file that the system unlocks when its holder ends, however that comes about.
type lock struct{ *flock.Flock }

// acquire creates the file if need be, and locks it. On a file system without
// locks it returns a lock that is not Locked.
func acquire(path string, wait time.Duration) (*lock, error) {
	for deadline := time.Now().Add(wait); ; time.Sleep(5 * time.Millisecond) {
		// NFS locks only a file that is open for writing.
		l := &lock{flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))}
		held, err := l.TryLock()
		if lockless := err != nil && exists(path); lockless || held && l.current() {
			return l, nil
		}
		if err != nil {
			return nil, err
		}
		if l.release(); !time.Now().Before(deadline) {
			return nil, errHeld
		}
	}
}

// current reports whether the locked file still has its name, which an earlier
// holder may have removed between the opening and the locking.
func (l *lock) current() bool {
	locked, err := l.Stat()
	return err == nil && is(locked, l.Path())
}

func (l *lock) release() { _ = l.Unlock() } // at worst it lasts until the program ends

// remove releases the lock and deletes its file. Windows deletes no open file,
// and so none that another has locked meanwhile.
func (l *lock) remove() {
	err := os.Remove(l.Path())
	if l.release(); err != nil {
		_ = os.Remove(l.Path())
	}
}

func takeTurn(dir string) (*lock, error) {
	turn, err := acquire(filepath.Join(dir, turnName), patience)
	if err != nil {
		return nil, fmt.Errorf("cannot change the folder %s: %w", dir, cause(err))
	}
	return turn, nil
}
