package archive

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"reflect"
)

// suffixOf returns the file suffix of a column of items of that kind, or "" if
// there are no such columns.
func suffixOf(kind reflect.Kind) string {
	switch kind {
	case reflect.Int32:
		return ".i32"
	case reflect.Float32:
		return ".f32"
	case reflect.Float64:
		return ".f64"
	case reflect.Bool, reflect.Uint8:
		return ".u8"
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int64:
		return ".i64"
	case reflect.String:
		return ".text"
	}
	return ""
}

var order = binary.LittleEndian

// writeColumn writes the items of a slice one after another.
func writeColumn(w io.Writer, v reflect.Value) error {
	const batch = 1 << 14
	var b []byte
	for from := 0; from < v.Len(); from += batch {
		b = appendItems(b[:0], v.Slice(from, min(from+batch, v.Len())))
		if _, err := w.Write(b); err != nil {
			return err
		}
	}
	return nil
}

func appendItems(b []byte, v reflect.Value) []byte {
	switch values := v.Interface().(type) {
	case []byte:
		return append(b, values...)
	case []int32:
		for _, x := range values {
			b = order.AppendUint32(b, uint32(x))
		}
		return b
	case []float64:
		for _, x := range values {
			b = order.AppendUint64(b, math.Float64bits(x))
		}
		return b
	}
	for i := range v.Len() {
		switch item := v.Index(i); item.Kind() {
		case reflect.Int32:
			b = order.AppendUint32(b, uint32(item.Int()))
		case reflect.Float32:
			b = order.AppendUint32(b, math.Float32bits(float32(item.Float())))
		case reflect.Float64:
			b = order.AppendUint64(b, math.Float64bits(item.Float()))
		case reflect.Bool:
			if b = append(b, 0); item.Bool() {
				b[len(b)-1] = 1
			}
		case reflect.Uint8:
			b = append(b, byte(item.Uint()))
		case reflect.String:
			b = append(binary.AppendUvarint(b, uint64(item.Len())), item.String()...)
		default:
			b = order.AppendUint64(b, uint64(item.Int()))
		}
	}
	return b
}

var errColumnSize = errors.New("a column has the wrong size")

// readColumn fills a slice from the bytes of a column.
func readColumn(b []byte, v reflect.Value) error {
	kind := v.Type().Elem().Kind()
	if kind == reflect.String {
		return readText(b, v)
	}
	width := map[string]int{".u8": 1, ".i32": 4, ".f32": 4, ".i64": 8, ".f64": 8}[suffixOf(kind)]
	if len(b) != width*v.Len() {
		return errColumnSize
	}
	switch values := v.Interface().(type) {
	case []byte:
		copy(values, b)
		return nil
	case []int32:
		for i := range values {
			values[i] = int32(order.Uint32(b[4*i:]))
		}
		return nil
	case []float64:
		for i := range values {
			values[i] = math.Float64frombits(order.Uint64(b[8*i:]))
		}
		return nil
	}
	for i := range v.Len() {
		switch item, at := v.Index(i), b[width*i:]; kind {
		case reflect.Int32:
			item.SetInt(int64(int32(order.Uint32(at))))
		case reflect.Float32:
			item.SetFloat(float64(math.Float32frombits(order.Uint32(at))))
		case reflect.Float64:
			item.SetFloat(math.Float64frombits(order.Uint64(at)))
		case reflect.Bool:
			item.SetBool(at[0] != 0)
		case reflect.Uint8:
			item.SetUint(uint64(at[0]))
		default:
			item.SetInt(int64(order.Uint64(at)))
		}
	}
	return nil
}

func readText(b []byte, v reflect.Value) error {
	all, at := string(b), 0 // the items share one allocation
	for i := range v.Len() {
		length, used := binary.Uvarint(b[at:])
		if used <= 0 || length > uint64(len(b)-at-used) {
			return errColumnSize
		}
		at += used + int(length)
		v.Index(i).SetString(all[at-int(length) : at])
	}
	if at != len(b) {
		return errColumnSize
	}
	return nil
}
