"""A worker process, seen from outside. A run that hangs or crashes takes down nothing but that process."""

import json
import os
import pickle
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ....core.clock import silent
from ....core.compiling.progress import Watcher
from ....core.errors import InputError
from ...adapters.faults import is_users, place_of
from ...adapters.programs import death_by_signal, end_group
from ..store.packed_results import PackedRun
from .worker import MARK, Job

# Not multiprocessing, which would run the user's script again in each worker.
START = f"""import json, sys
sys.path[:] = json.loads(sys.argv[1])
from {__package__}.worker import serve
serve(sys.argv[2])"""
ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)
# Sets of node names then have one order in every worker, whatever Dask or the shell has set.
REPEATABLE = {"PYTHONHASHSEED": "0"}
SECONDS_TO_LEAVE = 1.0


class Supervisor:
    """Performs one job at a time, and starts its process again when that has died."""

    def __init__(self, scratch: str, tell: Callable[[str], None], watcher: Watcher = silent) -> None:
        self.scratch, self.tell, self.watcher = scratch, tell, watcher
        self._process: Any = None
        self._sent = b"", b""
        self._closed = False

    def perform(self, problem: bytes, algorithm: bytes, job: Job) -> PackedRun:
        if self._process is None or self._process.poll() is not None:
            self._start()
        process = self._process
        with suppress(OSError, ValueError):
            news = (None if each == sent else each for each, sent in zip((problem, algorithm), self._sent))
            pickle.dump((*news, job), process.stdin)
            process.stdin.flush()
        self._sent, last_words = (problem, algorithm), b""
        with suppress(EOFError, ValueError, pickle.UnpicklingError):
            while (mark := process.stdout.read(1)) == MARK:
                if isinstance(message := pickle.load(process.stdout), PackedRun):
                    return message
                if isinstance(message, str):
                    self.tell(message)
                else:
                    self.watcher(*message)
            last_words = mark + process.stdout.read()
        _end(process)
        cause = _cause_of_death(process.returncode, last_words.decode(errors="replace"), job)
        return PackedRun.of(None, cause)

    def close(self) -> None:
        """End the process, even in the middle of a run. Any thread may call this."""
        self._closed = True
        if self._process is not None:
            _end(self._process)

    def _start(self) -> None:
        self._sent = b"", b""
        self._process = subprocess.Popen(
            [sys.executable, "-u", "-P", "-c", START, json.dumps(list(map(str, sys.path))), self.scratch],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**ONE_THREAD, **os.environ, **REPEATABLE},
            start_new_session=True,
        )
        if self._closed or self._process.stdout.read(1) != MARK:
            _end(self._process)
            raise InputError("A worker process could not start. What it said, if anything, is above.")


def _end(process: Any) -> None:
    with suppress(OSError):
        process.stdin.close()
    with suppress(subprocess.TimeoutExpired):
        process.wait(SECONDS_TO_LEAVE)
    end_group(process)
    process.stdout.close()


def _cause_of_death(code: int, last_words: str, job: Job) -> str:
    frames = re.findall(r'File "(.+)", line (\d+) in (.+)', last_words)
    place = next((f", {place_of(*frame)}" for frame in frames if is_users(frame[0])), "")
    if last_words.startswith("Timeout"):
        return f"It hung: it was still running after {job.timeout:g} s{place}, and was stopped."
    if code >= 0:
        return f"It ended its worker with exit status {code}."
    hint = " It may have run out of memory." if -code == signal.SIGKILL else ""
    return f"Its worker {death_by_signal(code)}{place}.{hint}"
