package host

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"edgewise/app/internal/host/bundle"
	"edgewise/app/internal/safefile"
	"edgewise/sdk"
)

const (
	recordName   = "plugin.json"
	recordFormat = 1
)

var errDamaged = errors.New("its record is damaged; remove it, and install it again")

// Record is what is kept of a plugin, so that listing it does not run it.
type Record struct {
	Format int `json:"format"`
	// Source is the file that it was installed from, or found as.
	Source string `json:"source"`
	// Folder holds an installed plugin's files, and Entry is its program among them.
	Folder string `json:"folder,omitempty"`
	Entry  string `json:"entry,omitempty"`
	// Checksum, Size and Modified are those of the files that gave the Models,
	// or else the Failure. Slow marks a failure that took long.
	Checksum string            `json:"checksum"`
	Size     int64             `json:"size"`
	Modified time.Time         `json:"modified"`
	Models   []sdk.Description `json:"models,omitempty"`
	Failure  string            `json:"failure,omitempty"`
	Slow     bool              `json:"slow,omitempty"`
	// Approved is the checksum that the user consented to.
	Approved string `json:"approved,omitempty"`
	Off      bool   `json:"disabled,omitempty"`
}

// looseRecordPath returns where to keep the record of a plugin that is not
// installed, or "" if there is no such place.
func looseRecordPath(program string) string {
	dir, err := home()
	if err != nil {
		return ""
	}
	sum := sha256.Sum256([]byte(program))
	return filepath.Join(dir, "found", fmt.Sprintf("%.12x.json", sum[:]))
}

func (r *Record) read(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	var found Record
	if err = json.Unmarshal(text, &found); found.Format > recordFormat {
		return errors.New("it was installed by a later Edgewise; update Edgewise, or install it again")
	}
	for _, d := range found.Models {
		err = errors.Join(err, d.Validate())
	}
	if err != nil {
		return errDamaged
	}
	*r = found
	return nil
}

func (r Record) write(path string) error {
	if path == "" {
		_, err := home()
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	r.Format = recordFormat
	return safefile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(r)
	})
}

// fresh reports whether the record still seems to be that of the plugin's program.
func (p Plugin) fresh() bool {
	info, err := os.Stat(p.Path)
	return err == nil && info.Size() == p.Size && info.ModTime().Equal(p.Modified)
}

// fingerprint notes the checksum, the size and the time of the plugin's files.
func (p *Plugin) fingerprint(ctx context.Context) error {
	info, err := os.Stat(p.Path)
	if err != nil {
		return errors.New("its program is gone")
	}
	p.Size, p.Modified = info.Size(), info.ModTime()
	p.Checksum, err = bundle.Checksum(ctx, p.contents)
	return err
}

// queryModels runs the plugin and notes its models, or else its failure.
func (p *Plugin) queryModels(ctx context.Context) error {
	began := time.Now()
	models, err := describe(ctx, p.Path)
	if p.Failure, p.Slow = "", false; err != nil {
		p.Failure, p.Slow = err.Error(), time.Since(began) > 5*time.Second
		return err
	}
	p.Name, p.Models = models[0].Name, models
	return nil
}
