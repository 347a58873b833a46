// Package wire carries the plugin protocol: its messages, their cutting into
// frames, and the go-plugin and gRPC plumbing on both sides.
package wire

import (
	"errors"

	"google.golang.org/protobuf/proto"
)

const (
	// frameSize stays well below the 4 MiB that a gRPC server takes by default.
	frameSize = 1 << 20
	// maxMessage is the most that protobuf can decode.
	maxMessage = 1<<31 - 1
)

// frameStream is either end of a Talk call.
type frameStream interface {
	Send(*Frame) error
	Recv() (*Frame, error)
}

// Conversation sends and receives whole messages.
type Conversation struct {
	stream frameStream
	buffer []byte
}

// Send sends one message, in as many frames as it takes.
func (c *Conversation) Send(m proto.Message) error {
	data, err := proto.MarshalOptions{}.MarshalAppend(c.buffer[:0], m)
	if err != nil {
		return err
	}
	c.buffer = data
	for {
		n := min(len(data), frameSize)
		frame := &Frame{Data: data[:n], More: n < len(data)}
		if err := c.stream.Send(frame); err != nil || !frame.More {
			return err
		}
		data = data[n:]
	}
}

// Receive reads one message into m.
func (c *Conversation) Receive(m proto.Message) error {
	c.buffer = c.buffer[:0]
	for {
		frame, err := c.stream.Recv()
		if err != nil {
			return err
		}
		if len(frame.Data) > maxMessage-len(c.buffer) {
			return errors.New("a message is longer than 2 GiB")
		}
		c.buffer = append(c.buffer, frame.Data...)
		if !frame.More {
			return proto.Unmarshal(c.buffer, m)
		}
	}
}
