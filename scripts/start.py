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
    # It also ends when this pipe closes, as it does if this process is killed.
    environment = os.environ | {"TUFLP_ENDS_WITH_STDIN": "1"}
    dashboard = subprocess.Popen(command, env=environment, stdin=subprocess.PIPE)
    sys.exit(dashboard.wait())
