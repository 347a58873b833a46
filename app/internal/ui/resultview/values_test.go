package resultview

import (
	"fmt"
	"testing"
)

func TestValuesWithTwoLabelsMakeAMatrix(t *testing.T) {
	for _, c := range []struct {
		labels    []string
		symmetric bool
		want      string
	}{
		{[]string{"a,a", "a,b", "b,b"}, true, "[a b] [a b] map[[a a]:0 [a b]:1 [b a]:1 [b b]:2]"},
		{[]string{"tie,like", "tie,nothing", "none,like"}, false, "[tie none] [like nothing] map[[none like]:2 [tie like]:0 [tie nothing]:1]"},
		{[]string{"a,a", "a,Paris, Texas"}, true, "[a,a a,Paris, Texas] [Value] map[[a,Paris, Texas Value]:1 [a,a Value]:0]"},
	} {
		if got := fmt.Sprintln(crossed(c.labels, c.symmetric)); got != c.want+"\n" {
			t.Errorf("%q gives %s", c.labels, got)
		}
	}
}
