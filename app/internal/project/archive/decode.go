package archive

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strconv"
)

// decoder fills values from a tree of JSON and the columns that it names.
type decoder struct {
	entries map[string]*zip.File
	// budget is how many more bytes may be allocated.
	budget int64
}

var (
	errType   = errors.New("a value has the wrong type")
	errBudget = errors.New("it claims more data than a file of its size can hold")
)

func (d *decoder) value(tree any, v reflect.Value) error {
	if tree == nil {
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		if err := d.spend(1, v.Type().Elem()); err != nil {
			return err
		}
		v.Set(reflect.New(v.Type().Elem()))
		return d.value(tree, v.Elem())
	case reflect.Struct:
		return eachField(tree, v.Type(), func(part any, index []int) error { return d.value(part, v.FieldByIndex(index)) })
	case reflect.Map:
		return d.mapping(tree, v)
	case reflect.Slice, reflect.Array:
		if object, ok := tree.(map[string]any); ok && v.Kind() == reflect.Slice {
			return d.long(object, v)
		}
		return d.items(tree, v)
	}
	return scalar(tree, v)
}

func scalar(tree any, v reflect.Value) error {
	switch x := tree.(type) {
	case bool:
		if v.Kind() == reflect.Bool {
			v.SetBool(x)
			return nil
		}
	case string:
		if v.Kind() == reflect.String {
			v.SetString(x)
			return nil
		}
		if v.CanFloat() { // NaN and the infinities
			return number(x, v)
		}
	case json.Number:
		return number(string(x), v)
	}
	return errType
}

func number(text string, v reflect.Value) error {
	switch {
	case v.CanInt():
		x, err := strconv.ParseInt(text, 10, v.Type().Bits())
		v.SetInt(x)
		return err
	case v.CanUint():
		x, err := strconv.ParseUint(text, 10, v.Type().Bits())
		v.SetUint(x)
		return err
	case v.CanFloat():
		x, err := strconv.ParseFloat(text, v.Type().Bits())
		v.SetFloat(x)
		return err
	}
	return errType
}

// eachField hands each member of an object to fill, with its field's index.
func eachField(tree any, t reflect.Type, fill func(part any, index []int) error) error {
	object, ok := tree.(map[string]any)
	if !ok {
		return errType
	}
	fields := fieldsOf(t)
	for key := range object {
		if !slices.ContainsFunc(fields, func(f field) bool { return f.key == key }) {
			return fmt.Errorf("%.40q: %w", key, ErrNewer)
		}
	}
	for _, f := range fields {
		if part, ok := object[f.key]; ok {
			if err := fill(part, f.index); err != nil {
				return fmt.Errorf("%s: %w", f.key, err)
			}
		}
	}
	return nil
}

func (d *decoder) mapping(tree any, v reflect.Value) error {
	object, ok := tree.(map[string]any)
	if !ok || v.Type().Key().Kind() != reflect.String {
		return errType
	}
	if err := d.spend(len(object), v.Type().Elem()); err != nil {
		return err
	}
	v.Set(reflect.MakeMapWithSize(v.Type(), len(object)))
	for key, part := range object {
		item := reflect.New(v.Type().Elem()).Elem()
		if err := d.value(part, item); err != nil {
			return err
		}
		v.SetMapIndex(reflect.ValueOf(key).Convert(v.Type().Key()), item)
	}
	return nil
}

func (d *decoder) items(tree any, v reflect.Value) error {
	items, ok := tree.([]any)
	if !ok || v.Kind() == reflect.Array && len(items) != v.Len() {
		return errType
	}
	if v.Kind() == reflect.Slice {
		if err := d.allocate(v, len(items)); err != nil {
			return err
		}
	}
	for i, item := range items {
		if err := d.value(item, v.Index(i)); err != nil {
			return err
		}
	}
	return nil
}

func (d *decoder) allocate(slice reflect.Value, n int) error {
	if err := d.spend(n, slice.Type().Elem()); err != nil {
		return err
	}
	slice.Set(reflect.MakeSlice(slice.Type(), n, n))
	return nil
}

func (d *decoder) spend(n int, t reflect.Type) error {
	size := max(1, int64(t.Size()))
	if n < 0 || int64(n) > d.budget/size {
		return errBudget
	}
	d.budget -= int64(n) * size
	return nil
}

// entry returns the contents of a file in the archive, checked against its CRC.
func (d *decoder) entry(name string, limit int64) ([]byte, error) {
	f := d.entries[name]
	if f == nil {
		return nil, fmt.Errorf("%.40q is missing", name)
	}
	if f.UncompressedSize64 > uint64(min(limit, d.budget)) {
		return nil, errBudget
	}
	d.budget -= int64(f.UncompressedSize64)
	r, err := f.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }() // only read
	b := make([]byte, f.UncompressedSize64)
	if _, err = io.ReadFull(r, b); err == nil {
		_, err = io.Copy(io.Discard, r) // the check comes with the end
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return b, nil
}
