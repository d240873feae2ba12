"""numba's cache of machine code, made safe to share."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.extending import is_jitted

from .progress import say_once

CORE = Path(__file__).parents[1]
COMPILER = [
    CORE / f"{name}.py"
    for name in ("kernels", "compiling/dispatch", "compiling/interface", "compiling/linking")
]
# A process that has been suspended must not hold up the others for good.
LONGEST_WAIT_SECONDS = 120


class _LabelledFiles:
    """numba's index names a file before that is written, and until then it may hold any earlier code.

    So each file says what it is, for a process that reads it meanwhile or after the writer was killed.
    """

    def __init__(self, files: Any) -> None:
        self.files, self.flush = files, files.flush

    def save(self, key: Any, code: Any) -> None:
        self.files.save(key, (numba.__version__, key, code))

    def load(self, key: Any) -> Any:
        saved = self.files.load(key)
        return saved[2] if saved and saved[:2] == (numba.__version__, key) else None


class SharedCache(FunctionCache):
    """Quicker to load from than numba's, and with three more gaps closed.

    numba looks only at a kernel's own file, and so keeps stale code after a change to a kernel that it
    calls. Two processes that save at once can give two signatures the same file. And it fails for good on
    a file that is empty or cut, or that names a class which an upgrade has renamed or moved.

    `form` tells apart the ways in which one function is compiled. `on_miss` is called if it must be, and the
    stack that it returns must be closed when that is done: until then, other processes wait for this kernel.
    """

    def __init__(self, function: Callable[..., Any], form: str, on_miss: Callable[[], ExitStack]) -> None:
        super().__init__(function)
        self.form, self.on_miss = form, on_miss
        self._cache_file: Any = _LabelledFiles(self._cache_file)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # numba would first import all of its compiler, a third of a small command's time. Loading needs
        # only its runtime.
        rtsys.initialize(target_context)
        if loaded := self._loaded(sig, target_context):
            return loaded
        self._take_turn(self.on_miss())
        return self._loaded(sig, target_context)

    def save_overload(self, sig: Any, data: Any) -> None:
        from filelock import FileLock

        try:
            with FileLock(Path(self.cache_path, "kernels.lock")):
                try:
                    super().save_overload(sig, data)
                except Exception:
                    self.flush()
                    super().save_overload(sig, data)
        except (OSError, NotImplementedError) as error:
            cause = getattr(error, "strerror", None) or "no locks"
            say_once(f"Compiled code cannot be kept ({cause}). Set NUMBA_CACHE_DIR to another folder.")

    def _index_key(self, sig: Any, codegen: Any) -> tuple[Any, ...]:
        return (*super()._index_key(sig, codegen), self.form, _digest_of_sources(self._py_func.__module__))

    def _loaded(self, sig: Any, target_context: Any) -> Any:
        # A damaged pickle can raise anything.
        with suppress(Exception):
            return self._load_overload(sig, target_context)

    def _take_turn(self, compiling: ExitStack) -> None:
        """A caller's turn begins before its callee's, so no processes wait for each other in a circle."""
        from filelock import FileLock

        name = f"{self._py_func.__module__.rpartition('.')[2]}.{self._py_func.__name__}.{self.form}.lock"
        with suppress(OSError, NotImplementedError):
            compiling.enter_context(FileLock(Path(self.cache_path, name), timeout=LONGEST_WAIT_SECONDS))


@cache
def _digest_of_sources(module: str) -> str:
    """Of a module's file, all the files whose kernels or named tuples it reaches, and the compiler's."""
    reached, package = [module], module.partition(".")[0] + "."
    for name in reached:
        for value in list(vars(sys.modules[name]).values()):
            is_tuple = (
                isinstance(value, type) and issubclass(value, tuple) and value.__module__.startswith(package)
            )
            if (is_jitted(value) or is_tuple) and value.__module__ not in reached:
                reached.append(value.__module__)
    files = (*(Path(str(sys.modules[name].__file__)) for name in sorted(reached)), *COMPILER)
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
