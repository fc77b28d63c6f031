"""Runs a build's independent steps on every core.

Workers are forked, so they start at once with the kernel loaded and every solid in hand. Only Linux forks safely;
elsewhere the steps run in turn.
"""

import ctypes
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from paramcad.errors import KernelError

Step = tuple[str, Callable[[], Any]]  # what to tell the user, and what to do
_MOST_WORKERS = 8
_PR_SET_PDEATHSIG = 1
_steps: Sequence[Step] = ()  # which the workers inherit


def cores() -> int:
    """PARAMCAD_CORES limits them."""
    stated = os.environ.get("PARAMCAD_CORES", "")
    found = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(int(stated), 1) if stated.isdigit() else found


def run_steps(steps: Sequence[Step], progress: Callable[[str], None]) -> list[Any]:
    """What each returns, in order. They are started in that order too, so the slowest should come first."""
    global _steps
    workers = min(cores(), len(steps), _MOST_WORKERS)
    nested = multiprocessing.parent_process() or threading.current_thread() is not threading.main_thread()
    if workers < 2 or nested or sys.platform != "linux":
        return [_told(step, progress)() for step in steps]
    _steps, found = steps, []
    pool = worker_pool(workers)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of forking beside a progress spinner's thread
            futures = [pool.submit(_run, index) for index in range(len(steps))]
        for (name, _), future in zip(steps, futures, strict=True):
            progress(name)
            found.append(future.result())
    except BrokenProcessPool:
        raise KernelError(
            f"the CAD kernel crashed or ran out of memory, at or after: {steps[len(found)][0]}; "
            "change a size a little, and report the design file as a fault"
        ) from None
    finally:
        _steps = ()
        stop(pool)
    return found


def worker_pool(workers: int) -> ProcessPoolExecutor:
    """Submit to it at once: its workers start then."""
    if sys.platform != "linux":
        return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _as_worker)
    if kernel := sys.modules.get("OCP"):
        # A fork copies no threads, so a worker would wait for ever on any that the kernel has started. This ends them.
        threads = kernel.OSD.OSD_ThreadPool.DefaultPool_s()
        count = threads.NbThreads()
        threads.Init(1)
        threads.Init(count)
    return ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _as_worker)


def _told(step: Step, progress: Callable[[str], None]) -> Callable[[], Any]:
    progress(step[0])
    return step[1]


def _run(index: int) -> Any:
    return _steps[index][1]()


def _as_worker() -> None:
    """It dies with its parent, leaves Ctrl+C to that, and touches no stream whose lock it may have inherited."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr = open(os.devnull, "w")  # noqa: SIM115


def stop(pool: ProcessPoolExecutor) -> None:
    """At once: after a failure, nothing may go on writing."""
    for process in list((pool._processes or {}).values()):
        process.kill()
    pool.shutdown(cancel_futures=True)
