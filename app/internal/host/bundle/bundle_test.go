package bundle

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type member struct {
	name, text string
	mode       fs.FileMode
	// claims, if above 0, is the size that the archive states.
	claims uint64
}

type fataler interface{ Fatal(...any) }

func zipped(t fataler, members ...member) string {
	var b bytes.Buffer
	z := zip.NewWriter(&b)
	for _, m := range members {
		header, create := &zip.FileHeader{Name: m.name}, z.CreateHeader
		if header.SetMode(m.mode | 0o644); m.claims > 0 {
			header.UncompressedSize64, header.CompressedSize64, create = m.claims, uint64(len(m.text)), z.CreateRaw
		}
		w, err := create(header)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = w.Write([]byte(m.text)) // only a folder refuses
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func saved(t fataler, dir, name, text string) string {
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// native returns the start of a program for this computer.
func native(t *testing.T) string {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	program, err := os.ReadFile(self)
	if err != nil {
		t.Fatal(err)
	}
	return string(program[:2000])
}

// foreign returns the start of a program for another system.
func foreign() string {
	if here == macOS {
		return "\x7fELF"
	}
	return "\xcf\xfa\xed\xfe\x0c\x00\x00\x01"
}

func TestTheProgramOfAZipIsFound(t *testing.T) {
	for want, members := range map[string][]member{
		"shy.py":         {{name: "README"}, {name: "shy.py"}, {name: "test_shy.py"}, {name: "lib/other.py"}},
		"shy/model.py":   {{name: "shy/"}, {name: "shy/maths.py"}, {name: "shy/model.py"}, {name: "__MACOSX/x.py"}},
		"win/main.py":    {{name: `win\main.py`}},
		"here/shy.exe":   {{name: "there/shy", text: foreign()}, {name: "here/shy.exe", text: native(t)}},
		"beside-lib.exe": {{name: "lib.so.1", text: native(t)}, {name: "build.py"}, {name: "beside-lib.exe", text: native(t)}},
	} {
		file, folder := saved(t, t.TempDir(), "p.zip", zipped(t, members...)), t.TempDir()
		if entry, err := Unpack(t.Context(), file, folder); err != nil || filepath.ToSlash(entry) != want || !LooksLikePlugin(file) {
			t.Errorf("%s: got %q, %v", want, entry, err)
		}
	}
}

func TestUnsafeOrUselessFilesAreRefused(t *testing.T) {
	main := member{name: "main.py"}
	crowd := []member{main}
	for i := range MaxFiles {
		crowd = append(crowd, member{name: fmt.Sprint("f", i)})
	}
	for _, c := range []struct{ text, want string }{
		{"", "not an Edgewise plugin"},
		{"MZ,other\nMZ,AB\n" + strings.Repeat("a,b\n", 30), "not an Edgewise plugin"},
		{foreign(), "for another platform"},
		{zipped(t, member{name: "shy", text: foreign()}), "for another platform"},
		{zipped(t, main)[:40], "damaged zip"},
		{zipped(t, member{name: "data.csv", text: "a,b"}), "no program"},
		{zipped(t, member{name: "a.py"}, member{name: "b.py"}), "several programs"},
		{zipped(t, main, member{name: "../escaped"}), "outside its own folder"},
		{zipped(t, main, member{name: `a\..\..\escaped`}), "outside its own folder"},
		{zipped(t, main, member{name: "/escaped"}), "outside its own folder"},
		{zipped(t, main, member{name: "link", text: "..", mode: fs.ModeSymlink}), "link or device"},
		{zipped(t, main, member{name: "x"}, member{name: "x"}), "twice"},
		{zipped(t, main, member{name: "a", claims: MaxBytes/2 + 1}, member{name: "b", claims: MaxBytes / 2}), "larger than a plugin may be"},
		{zipped(t, main, member{name: "liar", text: strings.Repeat("0", 1<<16), claims: 10}), "cannot be unpacked"},
		{zipped(t, crowd...), "larger than a plugin may be"},
	} {
		if _, err := Unpack(t.Context(), saved(t, t.TempDir(), "p", c.text), t.TempDir()); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func TestNoNameLeadsOutOfTheFolder(t *testing.T) {
	base := t.TempDir()
	rapid.Check(t, func(r *rapid.T) {
		parts := rapid.SliceOfN(rapid.SampledFrom([]string{"..", ".", "a", "/", "/", `\`, "C:"}), 1, 6).Draw(r, "parts")
		outer, _ := os.MkdirTemp(base, "")
		folder := filepath.Join(outer, "1", "2", "3")
		if err := os.MkdirAll(folder, 0o700); err != nil {
			r.Fatal(err)
		}
		file := saved(r, base, "p.zip", zipped(r, member{name: "main.py"}, member{name: strings.Join(parts, "") + "x"}))
		_, _ = Unpack(t.Context(), file, folder) // it may refuse
		err := filepath.WalkDir(outer, func(path string, _ fs.DirEntry, err error) error {
			if !strings.HasPrefix(path, folder) && !strings.HasPrefix(folder, path) {
				r.Fatalf("it wrote %s", path)
			}
			return err
		})
		if err != nil {
			r.Fatal(err)
		}
	})
}

func TestDataAreNotTakenForPlugins(t *testing.T) {
	for name, text := range map[string]string{
		"ties.csv": "#!source,target\n", "book.xlsx": zipped(t, member{name: "xl/workbook.xml", text: "<a/>"}), "empty": "",
	} {
		if LooksLikePlugin(saved(t, t.TempDir(), name, text)) {
			t.Errorf("%s looks like a plugin", name)
		}
	}
}

func TestTheChecksumCoversEveryFileAndName(t *testing.T) {
	dir, seen := t.TempDir(), map[string]bool{}
	next := func() string {
		sum, err := Checksum(t.Context(), dir)
		if err != nil || seen[sum] {
			t.Fatalf("the checksum did not change: %v", err)
		}
		seen[sum] = true
		return sum
	}
	if saved(t, dir, "main.py", "one"); next() != fmt.Sprintf("%x", sha256.Sum256([]byte("one"))) {
		t.Error("that of a single file is not its SHA-256")
	}
	other := saved(t, dir, "other", "two")
	next()
	saved(t, dir, "other", "owt")
	next()
	if err := os.Rename(other, other+"2"); err != nil {
		t.Fatal(err)
	}
	next()
}
