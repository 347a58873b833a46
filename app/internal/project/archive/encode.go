package archive

import (
	"archive/zip"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// encoder turns values into a tree for JSON, and writes their long lists as it
// goes. It keeps the first error.
type encoder struct {
	zip     *zip.Writer
	columns int
	err     error
}

func (e *encoder) value(v reflect.Value) any {
	switch kind := v.Kind(); {
	case kind == reflect.Bool:
		return v.Bool()
	case kind == reflect.String:
		return v.String()
	case v.CanInt():
		return v.Int()
	case v.CanUint():
		return v.Uint()
	case v.CanFloat():
		if x := v.Float(); math.IsNaN(x) || math.IsInf(x, 0) {
			return strconv.FormatFloat(x, 'g', -1, 64)
		}
		return v.Float()
	case kind == reflect.Struct:
		object := map[string]any{}
		for _, f := range fieldsOf(v.Type()) {
			if part := v.FieldByIndex(f.index); !part.IsZero() {
				object[f.key] = e.value(part)
			}
		}
		return object
	case kind == reflect.Array:
		return e.items(v)
	case kind != reflect.Pointer && kind != reflect.Slice && (kind != reflect.Map || v.Type().Key().Kind() != reflect.String):
		e.fail(fmt.Errorf("a %s is not plain data", v.Type()))
		return nil
	case v.IsNil():
		return nil
	case kind == reflect.Pointer:
		return e.value(v.Elem())
	case kind == reflect.Map:
		object := map[string]any{}
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, key := range keys {
			object[key.String()] = e.value(v.MapIndex(key))
		}
		return object
	case v.Len() < longList:
		return e.items(v)
	default:
		return e.long(v)
	}
}

func (e *encoder) items(v reflect.Value) []any {
	items := make([]any, v.Len())
	for i := range items {
		items[i] = e.value(v.Index(i))
	}
	return items
}

// long stores a long list by columns: a list of structs as a list for each
// field, and a list of lists as their lengths and all their items in a row.
func (e *encoder) long(v reflect.Value) any {
	n, item := v.Len(), v.Type().Elem()
	switch item.Kind() {
	case reflect.Struct:
		fields := map[string]any{}
		for _, f := range fieldsOf(item) {
			column := reflect.MakeSlice(reflect.SliceOf(item.FieldByIndex(f.index).Type), n, n)
			if values, ok := column.Interface().([]int32); ok {
				for i := range values { // millions of pairs come this way
					values[i] = int32(v.Index(i).FieldByIndex(f.index).Int())
				}
			} else {
				for i := range n {
					column.Index(i).Set(v.Index(i).FieldByIndex(f.index))
				}
			}
			fields[f.key] = e.value(column)
		}
		return map[string]any{"length": n, "fields": fields}
	case reflect.Slice:
		lengths, all := make([]int32, n), reflect.MakeSlice(item, 0, 0)
		for i := range n {
			lengths[i] = -1
			if list := v.Index(i); !list.IsNil() {
				lengths[i], all = int32(list.Len()), reflect.AppendSlice(all, list)
			}
		}
		return map[string]any{"lengths": e.value(reflect.ValueOf(lengths)), "items": e.value(all)}
	}
	suffix := suffixOf(item.Kind())
	if suffix == "" {
		return e.items(v)
	}
	e.columns++
	name := columnFolder + strconv.Itoa(e.columns) + suffix
	if e.err == nil {
		w, err := e.zip.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		if err == nil {
			err = writeColumn(w, v)
		}
		e.fail(err)
	}
	return map[string]any{"length": n, "column": name}
}

func (e *encoder) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}
