package archive

import (
	"reflect"
	"strings"
)

// long undoes [encoder.long].
func (d *decoder) long(object map[string]any, v reflect.Value) error {
	item := v.Type().Elem()
	if item.Kind() == reflect.Slice {
		return d.lists(object, v)
	}
	var n int
	if err := scalar(object["length"], reflect.ValueOf(&n).Elem()); err != nil {
		return err
	}
	if err := d.allocate(v, n); err != nil {
		return err
	}
	if item.Kind() == reflect.Struct {
		return eachField(object["fields"], item, func(part any, index []int) error { return d.field(part, v, index) })
	}
	name, _ := object["column"].(string)
	if suffix := suffixOf(item.Kind()); suffix == "" || !strings.HasSuffix(name, suffix) {
		return errType
	}
	b, err := d.entry(name, d.budget)
	if err != nil {
		return err
	}
	return readColumn(b, v)
}

// field fills one field of each struct in a slice.
func (d *decoder) field(tree any, structs reflect.Value, index []int) error {
	column := reflect.New(reflect.SliceOf(structs.Type().Elem().FieldByIndex(index).Type)).Elem()
	if err := d.value(tree, column); err != nil {
		return err
	}
	if column.Len() != structs.Len() {
		return errColumnSize
	}
	if values, ok := column.Interface().([]int32); ok {
		for i, x := range values {
			structs.Index(i).FieldByIndex(index).SetInt(int64(x))
		}
		return nil
	}
	for i := range column.Len() {
		structs.Index(i).FieldByIndex(index).Set(column.Index(i))
	}
	return nil
}

func (d *decoder) lists(object map[string]any, v reflect.Value) error {
	var lengths []int32
	if err := d.value(object["lengths"], reflect.ValueOf(&lengths).Elem()); err != nil {
		return err
	}
	all := reflect.New(v.Type().Elem()).Elem()
	if err := d.value(object["items"], all); err != nil {
		return err
	}
	if err := d.allocate(v, len(lengths)); err != nil {
		return err
	}
	at := 0
	for i, length := range lengths {
		if length < 0 {
			continue
		}
		end := at + int(length)
		if end > all.Len() {
			return errColumnSize
		}
		v.Index(i).Set(all.Slice3(at, end, end))
		at = end
	}
	if at != all.Len() {
		return errColumnSize
	}
	return nil
}
