package trace

// Watch is what a test knows of the run that it recorded, and no log can say: there is no
// process but those that are logged, and they did nothing else between these two times.
type Watch struct {
	From, To int64 // nanoseconds since 1970
}

// IsKnownAbsent reports whether a party surely took no part in the run, where otherwise it may just have left no log.
func (x *Execution) IsKnownAbsent(party int32) bool {
	whole := x
	for whole.Whole() != nil {
		whole = whole.Whole()
	}
	if whole.Watch == nil {
		return false
	}
	_, isProcess := whole.Process(x.PartyValue(party).Text())
	return !isProcess
}
