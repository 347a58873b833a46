package sdk

import "fmt"

// Fault is a failure of a plugin or a model, as opposed to one of the data.
type Fault struct {
	// Model is the model's name, or empty if its plugin failed to start.
	Model string
	Err   error
	// Log is the last of what the plugin printed.
	Log string
}

// Unwrap returns Err.
func (f *Fault) Unwrap() error { return f.Err }

// Error names the model and its failure, and then quotes the log.
func (f *Fault) Error() string {
	message := f.Err.Error()
	if f.Model != "" {
		message = fmt.Sprintf("the model %s failed: %s", f.Model, message)
	}
	if f.Log != "" {
		message += "\nIts log ends:\n" + f.Log
	}
	return message
}

// Refusal says why a model cannot be used as asked. Nothing is broken.
type Refusal struct {
	Model string
	// Reason says what to change.
	Reason string
}

// Error names the model and gives the reason.
func (r *Refusal) Error() string {
	return fmt.Sprintf("the model %s cannot be used: %s", r.Model, r.Reason)
}
