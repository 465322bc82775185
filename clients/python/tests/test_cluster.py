"""A likelihood in Python on the executors of a real standalone cluster."""

import os
import subprocess
import time
from pathlib import Path

import pytest

import zhat


@pytest.fixture
def master(tmp_path):
    def cluster(*words):
        script = Path(os.environ["ZHAT_HOME"], "scripts", "cluster")
        environment = {**os.environ, "ZHAT_CLUSTER_DIR": str(tmp_path / "cluster")}
        return subprocess.run([script, *words], env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout

    try:
        yield cluster("start", "--workers", "2").strip()
    finally:
        cluster("stop")


def command_of(process):
    """A process that has ended has none, even before it is reaped."""
    try:
        return Path("/proc", process, "cmdline").read_bytes()
    except OSError:
        return b""


def test_executors_give_the_bits_of_one_thread_and_leave_no_worker(master, tmp_path):
    seen = tmp_path / "seen"
    seen.mkdir()
    noted = []

    def log_likelihood(x):
        if not noted:
            noted.append((seen / str(os.getpid())).write_text(os.environ.get("SPARK_EXECUTOR_DIRS", "")))
        return -0.5 * (x @ x)

    model = zhat.Model(log_likelihood, lambda u: 20 * u - 10, 2)
    here, there = (zhat.evidence(model, seed=1, master=place, no_report=True) for place in ("threads[1]", master))
    assert (there.log_z, there.se) == (here.log_z, here.se)
    assert any(worker.read_text() for worker in seen.iterdir()), "no worker ran under an executor"

    # Executors are stopped after their driver has gone.
    deadline = time.monotonic() + 60
    while any(b"_worker.py" in command_of(worker.name) for worker in seen.iterdir()):
        assert time.monotonic() < deadline, "a worker outlived its run"
        time.sleep(0.1)
