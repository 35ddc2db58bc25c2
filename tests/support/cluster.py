"""A real Dask scheduler and workers, as processes on loopback."""

import contextlib
import os
import subprocess
import sys

from distributed import Client

from tests.support.dashboard import ROOT, free_port


@contextlib.contextmanager
def cluster(workers):
    """Yields the scheduler's address and the processes: the scheduler's first."""
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [["scheduler", "--port", str(port), *local]]
    commands += [["worker", address, "--nthreads", "1", "--no-nanny", *local]] * workers
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", "dask", *command],
            env=os.environ | {"PYTHONPATH": str(ROOT)},
            stderr=subprocess.DEVNULL,
        )
        for command in commands
    ]
    try:
        with Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60) if workers else None
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()
