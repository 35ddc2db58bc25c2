"""The dashboard's server never outlives the command that started it."""

import contextlib
import os
import pickle
import signal
import subprocess
import sys

import pytest

from tests.support.dashboard import ROOT, TIMEOUT, free_port, is_listening
from tuflp_core.hosting import lifeline

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(os.name == "nt", reason="cleans up by process group"),
]

# In place of Streamlit: work to save at exit, and a pool that an ordinary exit would wait for.
BUSY_SERVER = """
import atexit, pathlib, threading, time
from tuflp_ui import launch

def serve(script):
    atexit.register(pathlib.Path("saved").write_bytes, launch.start_project)
    threading.Thread(target=time.sleep, args=[3600]).start()
    print("serving", flush=True)
    while True:
        time.sleep(0.01)

launch._run_streamlit = serve
launch.main("")
"""


@contextlib.contextmanager
def started(*arguments, folder, **variables):
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "TMPDIR": str(folder)} | variables,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


def test_a_killed_command_frees_its_port_and_leaves_no_file(tmp_path):
    port = free_port()
    arguments = ["app", "example:teaching", "--port", str(port), "--no-browser"]
    with started("-m", "tuflp_core.cli", *arguments, folder=tmp_path) as command:
        assert str(port).encode() in command.stdout.readline()
        assert list(tmp_path.iterdir()) == []
        command.kill()
        command.communicate(timeout=TIMEOUT)  # the server shares this output, until it ends
        assert not is_listening(port)


def test_the_command_ends_with_a_start_script_that_holds_its_input(tmp_path):
    port = free_port()
    arguments = ["-m", "tuflp_core.cli", "app", "--port", str(port), "--no-browser"]
    with started(*arguments, folder=tmp_path, **{lifeline.IS_HELD: "1"}) as command:
        command.communicate(timeout=TIMEOUT)  # which closes its input
        assert command.returncode == 0
        assert not is_listening(port)
    assert lifeline.IS_HELD in (ROOT / "scripts" / "start.py").read_text("utf-8")


def test_an_orphaned_server_saves_and_does_not_wait_for_its_jobs(tmp_path):
    with started("-c", BUSY_SERVER, folder=tmp_path) as server:
        server.stdin.write(pickle.dumps(b"a project"))
        server.stdin.flush()
        assert server.stdout.readline() == b"serving\n"
        server.communicate(timeout=TIMEOUT)
    assert server.returncode == 0
    assert (tmp_path / "saved").read_bytes() == b"a project"
