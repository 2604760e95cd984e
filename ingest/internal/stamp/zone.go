package stamp

import (
	"errors"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // so that a zone's name means the same on every machine
)

// zoneHours has the abbreviations that mean one thing the world over.
var zoneHours = map[string]int32{
	"UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "EET": 2, "SAST": 2, "EEST": 3, "MSK": 3,
	"WIB": 7, "HKT": 8, "SGT": 8, "AWST": 8, "JST": 9, "KST": 9, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
	"EST": -5, "EDT": -4, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10,
}

// vagueZones stand for several zones each, or for none in particular.
var vagueZones = []string{"CST", "CDT", "IST", "BST"}

// mostZoneOffset is how far a zone's clocks may be from UTC. Kiribati's are that far ahead.
const mostZoneOffset = 14 * time.Hour

// zone reads Z, an offset, an abbreviation, or an offset and an abbreviation. With none, it notes the gap.
func (s *scanner) zone() {
	if word := s.word(); word == "Z" || word == "z" {
		s.rest = s.rest[1:]
		return
	}
	hasOffset := s.offset(false)
	hours, isKnown := s.abbreviation()
	switch {
	case hasOffset:
	case isKnown:
		s.stamp.Offset = hours * 3600
		s.offset(true) // as in GMT+2
	default:
		s.stamp.Gaps |= NoZone
	}
}

// abbreviation passes over that of a zone, and returns its hours from UTC unless it is a vague one.
func (s *scanner) abbreviation() (hours int32, isKnown bool) {
	before := s.rest
	s.skip(" ")
	name := s.word()
	// Most messages start with a word that is not in capitals, which spares the look-up.
	if len(name) >= len("UTC") && name[len(name)-1] <= 'Z' {
		hours, isKnown = zoneHours[name]
		if isKnown || slices.Contains(vagueZones, name) {
			s.rest = s.rest[len(name):]
			return hours, isKnown
		}
	}
	s.rest = before
	return 0, false
}

// offset reads +02:00, +0200, +02 or, if it is expected, +2. A message may start
// with a number too, so only what some real zone has is taken.
func (s *scanner) offset(expected bool) bool {
	before := s.rest
	spaced := s.skip(" ")
	sign := s.skipOne("+-")
	if sign == 0 {
		s.rest = before
		return false
	}
	hours, digits := s.number()
	minutes := 0
	// PostgreSQL writes +03, after a space and before the pid, for a zone with no abbreviation.
	isOffset := digits == 2 && (!spaced || strings.HasPrefix(s.rest, " [")) || digits == 1 && expected && !spaced
	if digits == len("0700") {
		hours, minutes = hours/100, hours%100
		isOffset = true
	} else if (digits == 2 || isOffset) && s.digitFollows(':') {
		isOffset = s.twoDigits(":", &minutes)
	}
	isQuarterHour := minutes%15 == 0 && minutes < 60
	if !isOffset || hours > int(mostZoneOffset/time.Hour) || !isQuarterHour {
		s.rest = before
		return false
	}
	s.stamp.Offset = int32(hours*60+minutes) * 60
	if sign == '-' {
		s.stamp.Offset = -s.stamp.Offset
	}
	return true
}

// ParseZone reads an offset such as +02:00 or UTC+2, a name such as Europe/Berlin, or an abbreviation such as CEST.
func ParseZone(text string) (*time.Location, error) {
	if zone, err := time.LoadLocation(text); err == nil && text != "" && text != "Local" {
		return zone, nil
	}
	s := scanner{rest: text}
	if !s.offset(true) {
		s.zone()
	}
	if s.rest != "" || s.stamp.Gaps != 0 {
		return nil, errors.New(`expected an offset or the name of a zone, as in "+02:00" or "Europe/Berlin"`)
	}
	return time.FixedZone(text, int(s.stamp.Offset)), nil
}

// instantsOf returns when a zone's clocks showed a local time. The two differ only
// in the hour that comes twice when the clocks go back.
//
// No zone changes twice in two days, so the offset is that of a day before or of a day
// after. Each gives a candidate, which counts if the zone has that offset at that instant.
func instantsOf(local int64, zone *time.Location) (first, second int64) {
	offsetAt := func(instant int64) int64 {
		_, seconds := time.Unix(0, instant).In(zone).Zone()
		return int64(seconds) * 1e9
	}
	before, after := offsetAt(local-int64(day)), offsetAt(local+int64(day))
	first, second = local-before, local-after
	switch {
	case before == after:
	case offsetAt(second) != after:
		second = first
	case offsetAt(first) != before:
		first = second
	}
	return first, second
}
