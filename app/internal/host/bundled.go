package host

import (
	"context"
	"fmt"
	"os"
	"sync"

	"edgewise/app/internal/host/launch"
	"edgewise/sdk"
)

// bundledProcess is the plugin that holds the bundled models. Starting it takes
// longer than most fits, so all who need it at the same time share one.
type bundledProcess struct {
	mutex  sync.Mutex
	users  int
	launch func() (*sdk.Plugin, error)
	cancel func()
}

// join returns a function that waits for the plugin, and one that must be called
// when it is no longer needed. The last to leave ends it.
func (b *bundledProcess) join() (wait func(context.Context) (*sdk.Plugin, error), leave func()) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.users++; b.users == 1 {
		ctx, cancel := context.WithCancel(context.Background())
		b.cancel, b.launch = cancel, sync.OnceValues(func() (*sdk.Plugin, error) { return launchSelf(ctx) })
	}
	launch, cancel, ready := b.launch, b.cancel, make(chan struct{})
	go func() {
		_, _ = launch() // wait reports the outcome
		close(ready)
	}()
	wait = func(ctx context.Context) (*sdk.Plugin, error) {
		select {
		case <-ready:
			return launch()
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return wait, sync.OnceFunc(func() {
		b.mutex.Lock()
		b.users--
		last := b.users == 0
		b.mutex.Unlock()
		if last {
			cancel()
			if plugin, err := launch(); err == nil {
				plugin.Close()
			}
		}
	})
}

func launchSelf(ctx context.Context) (*sdk.Plugin, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, fmt.Errorf("cannot find this program's own file, which holds the models: %w", err)
	}
	return launch.Command(ctx, self)
}
