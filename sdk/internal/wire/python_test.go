package wire

import (
	"cmp"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// The Python helper numbers the fields of a class by their order, unless it states a
// number. It may lack the last fields of a message, as an older plugin does.
func TestThePythonClassesFollowTheProtocol(t *testing.T) {
	scalars := map[protoreflect.Kind]string{
		protoreflect.StringKind: "str", protoreflect.BytesKind: "bytes", protoreflect.BoolKind: "bool", protoreflect.DoubleKind: "float",
		protoreflect.Int32Kind: "int", protoreflect.EnumKind: "int", protoreflect.Uint64Kind: "Unsigned",
	}
	hint := func(f protoreflect.FieldDescriptor) string {
		item := scalars[f.Kind()]
		if f.Message() != nil {
			item = string(f.Message().Name())
		}
		switch {
		case f.IsMap():
			return "dict[str, " + scalars[f.MapValue().Kind()] + "]"
		case f.IsList():
			return "list[" + item + "]"
		case f.ContainingOneof() != nil, item == "Predictor": // Most terms have none.
			return "Optional[" + item + "]"
		}
		return item
	}
	for _, file := range []string{"messages.py", "calls.py"} {
		source, err := os.ReadFile("../../python/edgewise/" + file)
		classes := strings.Split(strings.ReplaceAll(string(source), "UserNotice", "Warning"), "\nclass ")[1:]
		if len(classes) == 0 {
			t.Fatalf("%s has no classes: %v", file, err)
		}
		for _, class := range classes {
			name, _, _ := strings.Cut(class, ":")
			message := (&Frame{}).ProtoReflect().Descriptor().ParentFile().Messages().ByName(protoreflect.Name(name))
			for i, field := range regexp.MustCompile(`(?m)^    (\w+: .*?) = (?:.*"number": (\d+))?`).FindAllStringSubmatch(class, -1) {
				stated, _ := strconv.Atoi(field[2]) // none gives 0
				want, number := "", cmp.Or(stated, i+1)
				if f := message.Fields().ByNumber(protoreflect.FieldNumber(number)); f != nil {
					want = string(f.Name()) + ": " + hint(f)
				}
				if field[1] != want {
					t.Errorf("field %d of %s is %s, and should be %s", number, name, field[1], cmp.Or(want, "absent"))
				}
			}
		}
	}
}
