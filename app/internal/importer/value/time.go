package value

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Day is the length of a day in seconds.
const Day = 86400

// Dates reads the dates of one table, and learns their order from them.
type Dates struct {
	// MonthFirst settles dates such as 01/02/2024.
	MonthFirst bool
	// Days and Months say that some date showed the day, or the month, to come first.
	Days, Months bool
	// Doubts counts the dates that MonthFirst had to settle.
	Doubts int

	lastDate    string
	lastSeconds int64
}

// IsDate reports whether a cell is a date, a time of day, or both.
func IsDate(cell string) bool {
	_, ok := new(Dates).Read(cell)
	return ok
}

// Read returns a date or a time as seconds from the start of 1970, by the clock
// as written: a time zone is not applied. A time of day alone lies on the first day.
func (d *Dates) Read(cell string) (seconds int64, ok bool) {
	if len(cell) > 64 {
		return 0, false
	}
	date, clock, ok := cutClock(cell)
	if !ok || date == "" {
		return clock, ok && cell != ""
	}
	if date != d.lastDate {
		seconds, ok := d.date(date)
		if !ok {
			return 0, false
		}
		d.lastDate, d.lastSeconds = date, seconds
	}
	return d.lastSeconds + clock, true
}

var afterClock = regexp.MustCompile(`^(?:[.,]\d+)?\s*(?i:([ap])\.?m\.?)?\s*(?:Z|[A-Z]{3,4})?\s*(?:[+-]\d\d(?::?\d\d)?)?(\s+\d{4})?$`)

// cutClock takes the time of day out of a cell.
func cutClock(cell string) (date string, seconds int64, ok bool) {
	colon := strings.IndexByte(cell, ':')
	if colon < 0 {
		return cell, 0, true
	}
	start := colon
	for start > 0 && start > colon-2 && cell[start-1]-'0' <= 9 {
		start--
	}
	hours, ok := Whole(cell[start:colon])
	if elapsed, alone := Whole(cell[:colon]); alone && colon <= 5 && strings.Count(cell, ":") == 2 { // as in 126:30:00
		hours, start = elapsed, 0
	} else if !ok || hours > 24 {
		return "", 0, false
	}
	rest := cell[colon:]
	for unit := int64(60); unit > 0 && len(rest) >= 3 && rest[0] == ':'; unit /= 60 {
		part, ok := Whole(rest[1:3])
		if !ok || part > 60 {
			return "", 0, false
		}
		seconds, rest = seconds+part*unit, rest[3:]
	}
	date = strings.TrimRight(cell[:start], "T ,_")
	if rest != "" && rest != "Z" {
		m := afterClock.FindStringSubmatch(strings.ReplaceAll(rest, "\u202f", " "))
		if m == nil {
			return "", 0, false
		}
		if m[1] != "" {
			if hours %= 12; strings.EqualFold(m[1], "p") {
				hours += 12
			}
		}
		date += m[2]
	}
	return date, seconds + 3600*hours, true
}

var dateParts = regexp.MustCompile(`\d+|\pL+`)

func (d *Dates) date(s string) (int64, bool) {
	var numbers []int
	month, yearFirst := 0, false
	for _, part := range dateParts.FindAllString(strings.ToLower(s), 9) {
		n, err := strconv.Atoi(part)
		switch {
		case err == nil && len(part) == 8 && len(s) == 8 && n/1e4 >= 1900 && n/1e4 < 2100:
			numbers, yearFirst = []int{n / 1e4, n / 100 % 100, n % 100}, true
		case err == nil && len(part) != 3 && len(part) <= 4:
			yearFirst = yearFirst || len(numbers) == 0 && len(part) == 4
			numbers = append(numbers, n)
		case monthOf(part) > 0:
			month = monthOf(part)
		case !strings.Contains(fillers, " "+part+" "):
			return 0, false
		}
	}
	var year, day int
	switch {
	case month > 0 && len(numbers) == 2 && yearFirst:
		year, day = numbers[0], numbers[1]
	case month > 0 && len(numbers) == 2:
		day, year = numbers[0], numbers[1]
	case month > 0 || len(numbers) != 3:
		return 0, false
	case yearFirst:
		year, month, day = numbers[0], numbers[1], numbers[2]
	default:
		day, month, year = numbers[0], numbers[1], numbers[2]
		switch {
		case day > 12:
			d.Days = true
		case month > 12:
			d.Months, day, month = true, month, day
		case day != month:
			if d.Doubts++; d.MonthFirst {
				day, month = month, day
			}
		}
	}
	switch {
	case year < 69:
		year += 2000
	case year < 100:
		year += 1900
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t.Unix(), t.Day() == day && int(t.Month()) == month
}

// fillers are the words that a date may hold besides its month.
const fillers = " st nd rd th of de er at mon tue tues wed thu thur thurs fri sat sun " +
	"monday tuesday wednesday thursday friday saturday sunday 年 月 日 년 월 일 "

// monthNames are in English, German, French, Spanish, Portuguese, Italian and Dutch.
var monthNames = [12]string{
	"january januar januari janvier enero janeiro gennaio",
	"february februar februari février febrero fevereiro febbraio",
	"march märz mrz mars marzo março maart mrt",
	"april avril abril aprile",
	"may mai mayo maio maggio mei",
	"june juni juin junio junho giugno",
	"july juli juillet julio julho luglio",
	"august août agosto augustus",
	"september septembre septiembre setembro settembre",
	"october oktober octobre octubre outubro ottobre",
	"november novembre noviembre novembro",
	"december dezember décembre diciembre dezembro dicembre",
}

// monthOf reads a month's name, or its first three letters or more.
func monthOf(word string) int {
	for i, names := range monthNames {
		if len(word) >= 3 && strings.Contains(" "+names, " "+word) {
			return i + 1
		}
	}
	return 0
}

var lengthParts = regexp.MustCompile(`(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*`)

// Length reads a length of time such as "20s", "1h30m", "2 weeks" or "300", in whole seconds.
func Length(s string) (seconds int64, ok bool) {
	units := map[string]float64{
		"": 1, "s": 1, "sec": 1, "second": 1, "m": 60, "min": 60, "minute": 60,
		"h": 3600, "hr": 3600, "hour": 3600, "d": Day, "day": Day, "w": 7 * Day, "week": 7 * Day,
	}
	s = strings.ToLower(strings.TrimSpace(s))
	total, read := 0.0, 0
	for _, m := range lengthParts.FindAllStringSubmatch(s, -1) {
		name := m[2]
		if len(name) > 2 {
			name = strings.TrimSuffix(name, "s")
		}
		n, err := strconv.ParseFloat(m[1], 64)
		if err != nil || units[name] == 0 {
			return 0, false
		}
		total, read = total+n*units[name], read+len(m[0])
	}
	return int64(total), read == len(s) && total >= 1 && total < 1e12 && total == float64(int64(total))
}
