// Package sdk is the contract between Edgewise and its models.
//
// A network model gives the prior over the true network, and a data model says
// how measurements arise from it. Either kind writes the log weight of a pair
// of nodes in a state as a sum of table look-ups, one per [Term]. In every
// iteration the model fills its tables, the engine adds up the two models'
// tables into the posterior of each pair, and the model gets back the expected
// number of pairs in every cell and state, which is all that an M-step needs.
//
// A model implements [Model], and its program is one call:
//
//	func main() { sdk.Serve(myModel{}) }
//
// Programs that run models use [Launch] and [Session] instead.
package sdk
