package main

import "github.com/go-gl/glfw/v3.3/glfw"

// workArea returns the room for windows on the main screen, which Fyne does not
// tell. It may be called only once Fyne has started, and on its goroutine.
func workArea() (width, height int) {
	if monitor := glfw.GetPrimaryMonitor(); monitor != nil {
		_, _, width, height = monitor.GetWorkarea()
	}
	return width, height
}
