package memory

import (
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Create returns a region of that many numbers, or nil if it cannot.
func Create(size int) *Region {
	fd, err := unix.MemfdCreate("edgewise", unix.MFD_CLOEXEC|unix.MFD_ALLOW_SEALING)
	if err != nil {
		return nil
	}
	withdraw := func() { _ = unix.Close(fd) } // nothing is written through it
	if unix.Ftruncate(fd, 8*int64(size)) == nil {
		if _, err := unix.FcntlInt(uintptr(fd), unix.F_ADD_SEALS, unix.F_SEAL_SHRINK|unix.F_SEAL_GROW|unix.F_SEAL_SEAL); err == nil {
			if r := attach(fd, size); r != nil {
				r.Path, r.withdraw = fmt.Sprintf("/proc/%d/fd/%d", os.Getpid(), fd), withdraw
				return r
			}
		}
	}
	withdraw()
	return nil
}

// Open returns another process's region of that many numbers, or nil if it cannot.
func Open(path string, size int) *Region {
	fd, err := unix.Open(path, unix.O_RDWR|unix.O_CLOEXEC, 0)
	if err != nil {
		return nil
	}
	defer func() { _ = unix.Close(fd) }() // the mapping outlives it
	var info unix.Stat_t
	if unix.Fstat(fd, &info) != nil || info.Size != 8*int64(size) {
		return nil
	}
	return attach(fd, size)
}

func attach(fd, size int) *Region {
	bytes, err := unix.Mmap(fd, 0, 8*size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_SHARED|unix.MAP_POPULATE)
	if err != nil {
		return nil
	}
	r := &Region{Values: unsafe.Slice((*float64)(unsafe.Pointer(&bytes[0])), size)}
	runtime.AddCleanup(r, func(bytes []byte) { _ = unix.Munmap(bytes) }, bytes)
	return r
}
