// Package resultdir writes a results folder, whose names scripts rely on.
package resultdir

import (
	"io"
	"math"
	"strconv"

	"edgewise/app/internal/dataset"
	"edgewise/app/internal/project"
	"edgewise/app/internal/result"
	"edgewise/app/internal/safefile"
)

// Files returns the files of a results folder.
func Files(p *project.Project) []safefile.File {
	file := func(name string, write func(io.Writer, *dataset.Dataset, *result.Result) error) safefile.File {
		return safefile.File{Name: name, Fill: func(w io.Writer) error { return write(w, p.Data, p.Result()) }}
	}
	return []safefile.File{
		file(edgesFile, WriteEdges), file(nodesFile, WriteNodes), file(summaryFile, WriteSummary),
		{Name: project.FileName, Fill: p.Write},
	}
}

// appendNumber appends a comma and nine significant digits, or none for NaN.
func appendNumber(row []byte, x float64) []byte {
	row = append(row, ',')
	switch {
	case math.IsNaN(x):
		return row
	case math.Abs(x) < 1e-300: // some readers refuse numbers near underflow
		return append(row, '0')
	}
	return strconv.AppendFloat(row, x, 'g', 9, 64)
}

// writeRows writes a header and then the rows, in batches.
func writeRows(w io.Writer, header []byte, rows int, appendRow func(buffer []byte, row int) []byte) error {
	buffer := append(header, '\n')
	for row := range rows {
		if buffer = append(appendRow(buffer, row), '\n'); len(buffer) >= 1<<19 {
			if _, err := w.Write(buffer); err != nil {
				return err
			}
			buffer = buffer[:0]
		}
	}
	_, err := w.Write(buffer)
	return err
}
