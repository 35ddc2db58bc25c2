"""A real Dask scheduler and workers, as processes on loopback."""

import contextlib
import os
import subprocess
import sys

from distributed import Client

from tests.support.dashboard import ROOT, free_port

LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def _dask(*command):
    return subprocess.Popen(
        [sys.executable, "-m", "dask", *command, *LOCAL],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.DEVNULL,
    )


def start_worker(address):
    return _dask("worker", address, "--nthreads", "1", "--no-nanny")


@contextlib.contextmanager
def cluster(workers):
    """Yields the scheduler's address and the processes: the scheduler's first. It ends them all."""
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    processes = [_dask("scheduler", "--port", str(port))]
    processes += [start_worker(address) for _ in range(workers)]
    try:
        with Client(address, timeout=60, set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=60) if workers else None
        yield address, processes
    finally:
        for process in processes:
            process.kill()
            process.wait()
