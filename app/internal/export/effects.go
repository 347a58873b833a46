package export

import (
	"context"
	"io"

	"edgewise/app/internal/result"
	"edgewise/app/internal/wording"
)

// effectTable holds the table for a paper, with its notes as its last rows. It has none for a run without effects.
func effectTable(job *Job) (t table) {
	s := wording.EffectTable(job.Data, job.Result)
	rows := s.Table.Rows
	for _, note := range s.Notes {
		rows = append(rows, append([]string{note}, make([]string, len(s.Table.Header)-1)...))
	}
	t.rows = len(rows)
	for k, name := range s.Table.Header {
		t.add(column{name: name, text: func(row int) string { return rows[row][k] }})
	}
	return t
}

func writeEffects(ctx context.Context, w io.Writer, job *Job, format string) ([]string, error) {
	switch t := effectTable(job); {
	case t.rows == 0:
		return nil, &result.Obstacle{Code: result.LacksEffects, Reason: "this run has no effects"}
	case format == ".csv":
		// Without the byte order mark, Excel garbles the printer's minus signs.
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return nil, err
		}
		return nil, t.writeCSV(w, true)
	default:
		return writeSheets(ctx, w, sheet{"Effects", t})
	}
}
