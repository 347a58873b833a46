// Command edgewise-cli runs Edgewise's analyses from scripts and on servers.
package main

import (
	"os"

	"edgewise/app/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
