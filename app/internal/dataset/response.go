package dataset

// NonRespondents counts the nodes whose silence is taken as not measured. It is 0
// if the node list's [RespondedColumn] does not account for the trials.
func (ds *Dataset) NonRespondents() (count int) {
	_, silent := ds.describe()
	for _, s := range silent {
		if s {
			count++
		}
	}
	return count
}
