"""Spreading calls over cores or a cluster, so that what is done survives an interruption."""

from __future__ import annotations

import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_WORKER = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def cores() -> int:
    """How many this process may use, which in a container can be fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def gather(
    executor: Executor,
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    keep: Callable[[Task, Answer], None],
    in_flight: int,
) -> None:
    """Pass each task and its answer to `keep`, with at most `in_flight` submitted at a time.

    If it is cut short, it cancels what has not begun and still keeps all that has finished. The
    answer being kept at that moment may be kept twice.
    """
    pending: deque[tuple[Task, Future[Answer]]] = deque()

    def collect(leave: int) -> None:
        while len(pending) > leave:
            task, future = pending[0]
            keep(task, future.result())
            pending.popleft()

    try:
        for task in tasks:
            collect(in_flight - 1)
            pending.append((task, executor.submit(function, task)))
        collect(0)
    finally:
        for task, future in pending:
            if not future.cancel() and future.done() and future.exception() is None:
                keep(task, future.result())


class Workers(Executor):
    """Fresh interpreters, each served by a thread. Shutting down kills them, busy or not.

    ProcessPoolExecutor must either fork, which can hang a process that has threads, or import the
    caller's script again, which breaks one without a `__main__` guard. Its workers also take the
    terminal's Ctrl-C for their own, and outlive a parent that is killed.
    """

    def __init__(self, count: int) -> None:
        self._threads = ThreadPoolExecutor(count)
        self._idle: queue.SimpleQueue[subprocess.Popen[bytes]] = queue.SimpleQueue()
        self._processes: list[subprocess.Popen[bytes]] = []
        command, pipe = [sys.executable, "-c", _WORKER, *map(str, sys.path)], subprocess.PIPE
        try:
            for _ in range(count):
                process = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
                self._processes.append(process)
                self._idle.put(process)
        except BaseException:
            self.shutdown()
            raise

    def submit(self, fn: Callable[..., Answer], /, *args: Any, **kwargs: Any) -> Future[Answer]:
        return self._threads.submit(self._call, (fn, args, kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        for process in self._processes:
            process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes:
            with contextlib.suppress(OSError), process:  # Closes its pipes, and waits for it.
                pass

    def _call(self, call: object) -> Any:
        process = self._idle.get()
        assert process.stdin and process.stdout
        try:
            pickle.dump(call, process.stdin)
            process.stdin.flush()
            answer, error = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError) as failure:
            raise BrokenExecutor(f"worker process {process.pid} died") from failure
        finally:
            self._idle.put(process)
        if error:
            raise error
        return answer


def serve() -> None:
    """A worker's life: answer calls until the parent goes away."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows has no sessions to shield it.
    with contextlib.suppress(EOFError, BrokenPipeError), os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(2, 1)  # Whatever a library prints must not get among the answers.
        while True:
            function, args, kwargs = pickle.load(sys.stdin.buffer)
            reply: tuple[Any, Exception | None]
            try:
                reply = function(*args, **kwargs), None
            except Exception as error:
                reply = None, error
            pickle.dump(reply, answers)
            answers.flush()
