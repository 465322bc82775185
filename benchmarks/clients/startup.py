"""Prints the seconds from the call of zhat.sample to the arrays, for eight schools.

    ZHAT_HOME=$PWD PYTHONPATH=clients/python/src python3 benchmarks/clients/startup.py
"""

import json
import statistics
import tempfile
import time
from pathlib import Path

import zhat

EXAMPLE = Path(__file__).parents[2] / "examples" / "eight-schools"
RUNS = 11


def seconds(folder):
    data = json.loads((EXAMPLE / "data.json").read_text())
    began = time.perf_counter()
    zhat.sample(EXAMPLE / "model.stan", data, seed=1, out=folder, overwrite=True).draws("theta")
    return time.perf_counter() - began


with tempfile.TemporaryDirectory() as scratch:
    zhat.run("check", EXAMPLE / "model.stan")  # builds what is missing
    times = [seconds(scratch) for _ in range(RUNS)]
print(f"median {statistics.median(times):.2f} s, slowest {max(times):.2f} s, of {RUNS} runs")
