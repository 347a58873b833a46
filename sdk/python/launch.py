"""Runs a Python plugin for Edgewise, with the helper beside this file to fall back on."""

import os
import runpy
import sys

if __name__ == "__main__":
    del sys.argv[0]
    sys.path.insert(0, os.path.dirname(sys.argv[0]))
    runpy.run_path(sys.argv[0], run_name="__main__")
