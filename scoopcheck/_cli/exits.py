"""How the process ends: exit codes, Ctrl-C, and worker processes that never outlive it."""

from __future__ import annotations

import os
import signal
import sys
import threading
from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

WRITING = threading.Lock()
"""Held while a file is written, so that Ctrl-C leaves no part of one behind."""


class ExitCode(IntEnum):
    OK = 0
    FINDING = 1
    BAD_INPUT = 2
    UNKNOWN = 3
    INTERNAL_ERROR = 4
    INTERRUPTED = 130
    PIPE_CLOSED = 141


def watch_for_interrupt() -> None:
    """Makes Ctrl-C end the process at once.

    Python runs no signal handler while Z3 is solving, and Z3 puts in a handler of its own. So the signal is
    blocked, also in the threads and workers that start later, and one thread waits for it.
    """
    if sys.platform == "win32" or signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        return

    def wait() -> None:
        signal.sigwait({signal.SIGINT})
        WRITING.acquire(timeout=5)
        stop_workers()
        if os.isatty(2):  # The prompt should not follow a line of progress.
            os.write(2, b"\n")
        os._exit(ExitCode.INTERRUPTED)

    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    threading.Thread(target=wait, daemon=True).start()


def worker_pool(jobs: int) -> Executor | None:
    """A process pool that lasts until `stop_workers`. It spawns: forking with threads is not safe."""
    if jobs == 1:
        return None
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Killed workers leave the pool's semaphores to the resource tracker, which frees them but complains.
    filters = [os.environ.get("PYTHONWARNINGS"), "ignore:resource_tracker"]
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, filters))
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), initializer=_follow_parent)
    if sys.platform != "win32":  # Starting that tracker has unblocked the signal.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    return pool


def _follow_parent() -> None:
    """Makes this worker process exit when the command ends, however that happens."""
    import multiprocessing

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(ExitCode.INTERRUPTED)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=wait, daemon=True).start()


def stop_workers() -> None:
    """Kills the worker processes. One may be deep in a query whose answer is no longer needed."""
    if "multiprocessing" not in sys.modules:
        return
    import multiprocessing

    # What the pool and its callers say about the sudden loss of their workers is no news.
    sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    for worker in multiprocessing.active_children():
        worker.kill()
        worker.join()
