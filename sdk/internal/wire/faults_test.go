//go:build unix

package wire_test

import (
	"context"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"strings"
	"testing"
	"time"

	"edgewise/sdk"
)

func TestTablesOfAnySizeArriveWhole(t *testing.T) {
	plugin := launch(t, self(t), "chatty")
	for _, nodes := range []int{3, 400_000} { // 6.4 MB is past gRPC's limit for one message
		point, err := step(t.Context(), plugin, nodes)
		if err != nil {
			t.Fatal(err)
		}
		for i, weight := range point.Weights[0].Values {
			if weight != 0.25*float64(i) {
				t.Fatalf("weight %d of %d nodes is %g", i, nodes, weight)
			}
		}
	}
}

func TestAMisbehavingModelFailsWithItsNameAndLog(t *testing.T) {
	for vice, want := range map[string]string{
		"exit":             "it crashed (exit status 3)",
		"quit":             "it quit",
		"panic":            "out of cheese",
		"flood":            "printed more than 16 MiB",
		"NaN parameter":    "it returned NaN for rate",
		"NaN weight":       "holds NaN",
		"raw short table":  "wrong size: 1 numbers in place of 2",
		"raw huge table":   "far longer than the problem calls for",
		"raw wrong answer": "0 parameters in place of 1",
	} {
		t.Run(vice, func(t *testing.T) {
			_, err := step(t.Context(), launch(t, self(t), vice), 3)
			mentions(t, err, "the model rogue failed", want)
			fault, _ := errors.AsType[*sdk.Fault](err)
			if !strings.Contains(fault.Log, "last words") || len(err.Error()) > 10_000 || strings.Contains(err.Error(), "\x1b") {
				t.Errorf("the log should be short and plain, and end with what was printed: %q", err)
			}
		})
	}
}

func TestAStrayCellNumberAllocatesNothing(t *testing.T) {
	_, err := step(t.Context(), launch(t, self(t), "stray cell"), 3)
	mentions(t, err, "far higher than the data can fill")
}

func TestAHungModelRunsOutOfPatience(t *testing.T) {
	t.Parallel()
	plugin := launch(t, self(t), "hang")
	plugin.Patience = 2 * time.Second
	_, err := step(t.Context(), plugin, 3)
	mentions(t, err, "the model rogue failed", "no answer within 2s", "last words")
}

// With an hour's patience, only the context can end these calls.
func TestCancellingDoesNotWaitForThePlugin(t *testing.T) {
	t.Parallel()
	soon := func() context.Context {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(200*time.Millisecond, cancel)
		return ctx
	}
	plugin := launch(t, self(t), "hang")
	plugin.Patience = time.Hour
	if _, err := step(soon(), plugin, 3); !errors.Is(err, context.Canceled) {
		t.Errorf("a call ended with %v", err)
	}
	for _, command := range [][]string{shell("sleep 3600"), {self(t), "mute"}} {
		if _, err := sdk.Launch(soon(), command...); !errors.Is(err, context.Canceled) {
			t.Errorf("the start of %v ended with %v", command, err)
		}
	}
}

func TestWhatIsNoPluginIsRefusedInPlainWords(t *testing.T) {
	public, private, _ := ed25519.GenerateKey(nil)
	certificate, err := x509.CreateCertificate(rand.Reader, &x509.Certificate{}, &x509.Certificate{}, public, private)
	if err != nil {
		t.Fatal(err)
	}
	const socket = "unix|$PLUGIN_UNIX_SOCKET_DIR/none"
	for name, c := range map[string]struct {
		command []string
		want    string
	}{
		"a text":          {[]string{file(t, "a,b\n", 0o700)}, "it is not a program"},
		"not executable":  {[]string{file(t, "#!/bin/sh\n", 0o600)}, "mark the file as executable"},
		"no interpreter":  {[]string{file(t, "#!/no/such/ruby\n", 0o700)}, `a script for "/no/such/ruby"`},
		"for Windows":     {[]string{file(t, "MZ\x90\x00", 0o700)}, "a program for Windows"},
		"another program": {shell("echo usage: nothing"), "not an Edgewise plugin, or it failed as it started\nIts log ends:\nusage: nothing"},
		"endless output":  {shell("yes " + strings.Repeat("y", 2000)), "printed more than 16 MiB"},
		"later protocol":  {shell(`echo "1|2|` + socket + `|grpc"; sleep 3600`), "speaks version 2 of the plugin protocol"},
		"net/rpc":         {shell(`echo "1|1|` + socket + `|netrpc"; sleep 3600`), "could not be reached"},
		"a certificate":   {shell(`echo "1|1|` + socket + `|grpc|` + base64.RawStdEncoding.EncodeToString(certificate) + `"; sleep 3600`), "broke off the conversation"},
		"bad name":        {[]string{self(t), "bad name"}, "a name must be"},
		"escape codes":    {[]string{self(t), "escape codes"}, "control characters"},
		"endless bound":   {[]string{self(t), "endless bound"}, "must be finite"},
		"twins":           {[]string{self(t), "twins"}, "two models named rogue"},
		"empty":           {[]string{self(t), "empty"}, "holds no model"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := sdk.Launch(t.Context(), c.command...)
			mentions(t, err, c.want)
		})
	}
}

func TestASilentProgramIsGivenUp(t *testing.T) {
	t.Parallel()
	mute := make(chan error)
	go func() {
		_, err := sdk.Launch(t.Context(), self(t), "mute")
		mute <- err
	}()
	_, err := sdk.Launch(t.Context(), shell("sleep 3600")...)
	mentions(t, <-mute, "within 8s")
	mentions(t, err, "did not answer within 8s")
}
