"""Set everything up and start the dashboard: python scripts/start.py [arguments of tuflp app]"""

import os
import signal
import subprocess
import sys

from environment import PYTHON, prepare

if __name__ == "__main__":
    prepare("requirements.txt")
    command = [PYTHON, "-P", "-m", "tuflp_core.cli", "app", *sys.argv[1:]]
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # the dashboard gets Ctrl-C too, and ends
    sys.exit(subprocess.call(command))
