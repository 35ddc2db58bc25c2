"""What shows only in a real process, or a real wheel."""

import json
import os
import signal
import socket
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pandas as pd
import pytest
from hatchling.builders.wheel import WheelBuilder

from tuflp_core.hosting import home

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals and terminals")


@contextmanager
def started(*arguments, cwd, packages=ROOT, stderr=None):
    with subprocess.Popen(
        [sys.executable, "-m", "tuflp_core.cli", *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(packages), "TERM": "xterm"},
        stdout=subprocess.PIPE,
        stderr=stderr,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


@posix_only
def test_terminal_shows_progress_and_ctrl_c_writes_the_best_plan(tmp_path):
    screen, terminal = os.openpty()
    flags = ["--method", "grasp", "--time-limit", 100, "--out", "plan", "--json"]
    with started("solve", "example:europe", *flags, cwd=tmp_path, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"iteration" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    os.close(screen)
    assert (process.returncode, result["stopped_by"]) == (0, "request")
    flows = pd.read_csv(tmp_path / "plan" / "flows.csv")
    assert flows.cost.sum() + result["cost_parts"]["fixed"] == pytest.approx(result["cost"])


@pytest.mark.parametrize(
    "arguments", [["--help"], ["convert", "example:colombia", "--out", "copy.zip"]]
)
def test_light_commands_load_no_heavy_package(tmp_path, arguments):
    command = [sys.executable, "-X", "importtime", "-m", "tuflp_core.cli", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
    loaded = {line.split(b"|")[-1].strip() for line in run.stderr.splitlines()}
    assert b"typer" in loaded
    assert not loaded & {b"numba", b"streamlit", b"plotly", b"highspy"}


@pytest.fixture(scope="module")
def unpacked_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "packages")
    return folder / "packages"


def test_wheel_holds_the_pages_theme_map_and_examples(unpacked_wheel):
    app = unpacked_wheel / "tuflp_ui" / "_app"
    assert {page.name for page in (app / "pages").iterdir()} == {
        page.name for page in (ROOT / "pages").glob("*.py")
    }
    assert "[theme]" in (app / ".streamlit" / "config.toml").read_text("utf-8")
    assert (unpacked_wheel / "tuflp_core/examples/data/colombia/dcs.csv").is_file()
    assert (unpacked_wheel / "tuflp_core/plots/data/basemap.npz").is_file()


@posix_only
def test_app_from_the_wheel_serves_and_stops_cleanly(unpacked_wheel, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    arguments = ["app", "example:paper", "--port", port, "--no-browser"]
    with started(*arguments, cwd=tmp_path, packages=unpacked_wheel) as process:
        assert any(f"http://127.0.0.1:{port}" in line for line in process.stdout)
        private_link = process.stdout.readline().split()[-1]
        assert private_link == f"http://127.0.0.1:{port}/?owner={home.owner_key()}"
        assert (home.home_folder() / "owner-key").stat().st_mode & 0o777 == 0o600
        connection = HTTPConnection("127.0.0.1", port, timeout=60)
        connection.request("GET", "/_stcore/health")
        assert connection.getresponse().read() == b"ok"
        connection.close()
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))
