package dataset

// Silent marks the nodes whose silence is taken as not measured. It marks none if
// the node list's [RespondedColumn] does not account for the trials.
func (ds *Dataset) Silent() []bool {
	_, silent := ds.describe()
	return silent
}

// NonRespondents counts the nodes that are [Dataset.Silent].
func (ds *Dataset) NonRespondents() (count int) {
	for _, silent := range ds.Silent() {
		if silent {
			count++
		}
	}
	return count
}
