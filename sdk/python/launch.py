"""Runs a Python plugin for Edgewise, with the helper beside this file to fall back on."""

import os
import runpy
import sys
import traceback

if __name__ == "__main__":
    del sys.argv[0]
    script = sys.argv[0]
    sys.path.insert(0, os.path.dirname(script))
    try:
        runpy.run_path(script, run_name="__main__")
    except Exception as fault:
        frames = fault.__traceback__
        while frames and frames.tb_frame.f_code.co_filename != script:  # show only the author's own calls
            frames = frames.tb_next
        traceback.print_exception(type(fault), fault, frames)
        sys.exit(1)
