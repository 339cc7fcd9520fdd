"""Times whole processes."""

import os
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float
    output: str


def timed(command, limit, folder=None):
    """Runs `command`, and kills it after `limit` seconds."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.DEVNULL)
        timer = threading.Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Timed(seconds, usage.ru_maxrss / 1024, output.read())


def median_of(runs, value):
    return statistics.median(map(value, runs))
