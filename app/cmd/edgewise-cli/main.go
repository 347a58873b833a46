// Command edgewise-cli runs Edgewise's analyses from scripts and on servers.
package main

import (
	"os"

	"edgewise/app/internal/cli"
	"edgewise/app/internal/host"
)

func main() {
	host.ServeIfPlugin()
	os.Exit(cli.Main())
}
