"""Runs independent tasks in other processes, and leaves none behind.

Workers share no queue and no lock. Each has a connection of its own, which one thread of the parent
tends. A worker that is killed, even halfway through a reply, closes that connection and harms
nothing else. With one shared pipe, as in `concurrent.futures`, the parent would wait for ever for
the rest of that reply.
"""

import gc
import multiprocessing
import os
import pickle
import shutil
import signal
import tempfile
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from queue import Empty, SimpleQueue
from typing import Any, NamedTuple, ParamSpec, TypeVar

from almanac.errors import AlmanacError
from almanac.stopping import cleaning_up, scratch_folder, uninterrupted

P = ParamSpec("P")
T = TypeVar("T")

# Each worker holds its own copy of the layout libraries; beyond this they cost more than they save.
MOST_JOBS_BY_DEFAULT = 8
MOST_JOBS = 61
# Making pages creates many small objects that live long, so collecting often is wasted work.
GC_THRESHOLDS = (400_000, 10, 10)
# A signal does not end a wait on every system, so the parent looks up this often.
WAKE_INTERVAL_S = 0.2


def job_count(asked: int | None) -> int:
    if asked is None:
        usable = getattr(os, "sched_getaffinity", None)
        return min(len(usable(0)) if usable else os.cpu_count() or 1, MOST_JOBS_BY_DEFAULT)
    if not 1 <= asked <= MOST_JOBS:
        raise AlmanacError(f"--jobs {asked} must be from 1 to {MOST_JOBS}.")
    return asked


class _Task(NamedTuple):
    """`reply` receives the worker's pickled answer, or the reason why there is none."""

    call: Callable[[], object]
    reply: SimpleQueue[bytes | Exception]


class Workers:
    """With one job there are no other processes, and a task runs when its result is asked for."""

    def __init__(self, jobs: int = 1, scratch: str = "") -> None:
        self.jobs = jobs
        self._scratch = scratch
        self._processes: list[BaseProcess] = []
        self._tasks: SimpleQueue[_Task | None] = SimpleQueue()

    def submit(self, task: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Callable[[], T]:
        """Start a task. Call what this returns to wait for the result."""
        call = partial(task, *args, **kwargs)
        if self.jobs == 1:
            return cache(call)
        if len(self._processes) < self.jobs:
            self._start_worker()
        reply: SimpleQueue[bytes | Exception] = SimpleQueue()
        self._tasks.put(_Task(call, reply))
        answer = cache(partial(_answer, reply))

        def result() -> T:
            value: T
            value, error = answer()
            if error:
                raise error
            return value

        return result

    def stop(self) -> None:
        """End the workers at once, whatever they are doing. Their threads then end too."""
        with suppress(Empty):
            while True:
                self._tasks.get_nowait()
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()
            self._tasks.put(None)

    def _start_worker(self) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            with uninterrupted(), _ctrl_c_blocked():
                ours, theirs = context.Pipe()
                with theirs:
                    process = context.Process(target=_work, args=(theirs, self._scratch))
                    process.start()
                self._processes.append(process)
                threading.Thread(target=_tend, args=(ours, self._tasks), daemon=True).start()
        except OSError as error:
            raise AlmanacError(
                f"A worker process cannot be started: {error.strerror}. Try again with --jobs 1."
            ) from error


@contextmanager
def workers(jobs: int | None) -> Iterator[Workers]:
    jobs = job_count(jobs)
    if jobs == 1:
        yield Workers()
        return
    # Workers are killed, so they cannot clear their own temporary files.
    with scratch_folder() as scratch:
        pool = Workers(jobs, scratch)
        with cleaning_up(pool.stop):
            yield pool


def _tend(connection: Any, tasks: SimpleQueue[_Task | None]) -> None:
    """Give one worker its tasks, and answer every one that is taken, even if the worker is dead."""
    with connection:
        while task := tasks.get():
            try:
                connection.send(task.call)
                task.reply.put(connection.recv_bytes())
            except (EOFError, OSError):
                message = (
                    "A worker process was killed, perhaps for want of memory. "
                    "Nothing was replaced. Try again with --jobs 1."
                )
                task.reply.put(AlmanacError(message))
            except Exception as error:
                task.reply.put(error)


def _answer(reply: SimpleQueue[bytes | Exception]) -> tuple[Any, Exception | None]:
    """Return a task's value and its error, once they come. Its warnings are given here."""
    received = None
    while received is None:
        with suppress(Empty):
            received = reply.get(timeout=WAKE_INTERVAL_S)
    if isinstance(received, Exception):
        return None, received
    value, error, warned = pickle.loads(received)
    for warning in warned:
        warnings.warn(warning, stacklevel=1)
    return value, error


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A worker inherits this, so Ctrl-C cannot reach it before it has begun to ignore that."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    # The first worker would start this helper of Python's, which unblocks the signal.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _work(connection: Any, scratch: str) -> None:
    """A worker's whole life."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = scratch
    gc.set_threshold(*GC_THRESHOLDS)
    watcher = threading.Thread(target=_die_with, args=(multiprocessing.parent_process(), scratch))
    watcher.start()
    try:
        while True:
            connection.send_bytes(_run(connection.recv_bytes()))
    except (EOFError, OSError):
        watcher.join()
    finally:
        os._exit(1)


def _run(pickled_call: bytes) -> bytes:
    """Return a task's value, its error and its warnings, pickled."""
    with warnings.catch_warnings(record=True) as caught:
        try:
            value = pickle.loads(pickled_call)()
            return pickle.dumps((value, None, [each.message for each in caught]))
        except Exception as error:
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            return pickle.dumps((None, _portable(error), [each.message for each in caught]))


def _portable(error: Exception) -> Exception:
    """Return the error, or its words if it would not survive pickling."""
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError("".join(traceback.format_exception(error)))
    return error


def _die_with(parent: Any, scratch: str) -> None:
    parent.join()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(1)
