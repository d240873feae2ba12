"""A kernel as its callers see it: Python calls a whole, and other kernels call a part."""

import gc
from collections.abc import Callable
from contextlib import ExitStack
from functools import cached_property
from typing import Any

import numba
import numpy as np
from numba.core import entrypoints, event
from numba.core.compiler import Compiler
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from ..clock import pauses, untimed
from .cache import SharedCache
from .private import FOR_LINKING, are_unchanged
from .progress import report_compiling, say_once
from .uncompiled import stand_ins

if are_unchanged(FOR_LINKING):
    from .linking import PartCompiler, WholeCompiler
else:
    PartCompiler = WholeCompiler = Compiler  # type: ignore[misc, assignment]

_defined: set[Callable[..., Any]] = set()
_ready: set[Callable[..., Any]] = set()
# One for each kernel that is being loaded or compiled, callers first. numba's lock guards it.
_under_way: list[ExitStack] = []


class _NotWorthCompiling(Exception):
    pass


class _Cached(CPUDispatcher):
    def __init__(self, function: Callable[..., Any], options: dict[str, Any], compiler: type) -> None:
        super().__init__(function, {}, options, compiler)
        try:
            self._cache = SharedCache(function, type(self).__name__.strip("_").lower(), self._on_miss)
        except RuntimeError:
            say_once("No folder can hold compiled code, so each start compiles. Set NUMBA_CACHE_DIR to one.")

    def compile(self, sig: Any) -> Any:
        with global_compiler_lock, ExitStack() as stack:
            _under_way.append(stack)
            stack.callback(_under_way.pop)
            entry = super().compile(sig)
            _ready.add(self.py_func)
            # Whoever needs some machine code is past the small cases, and is better off with all of it.
            stand_ins.clear()
            return entry

    def _on_miss(self) -> ExitStack:
        if self in stand_ins:
            raise _NotWorthCompiling
        return _begin_compiling()


class _Part(_Cached):
    def get_call_template(self, args: Any, kws: Any) -> Any:
        """numba would compile it again for each literal that it is called with."""
        plain = numba.types.unliteral
        return super().get_call_template(tuple(map(plain, args)), {key: plain(kws[key]) for key in kws})


class Whole(_Cached):
    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        super().__init__(function, options | {"nopython": True, "no_cfunc_wrapper": True}, WholeCompiler)
        _defined.add(function)

    # A first call also works out its arguments' types, which takes longer than a small search.
    typeof_pyval = untimed()(CPUDispatcher.typeof_pyval)

    @untimed()
    def _compile_for_args(self, *args: Any) -> Any:
        try:
            return super()._compile_for_args(*args)  # type: ignore[misc]
        except _NotWorthCompiling:
            return stand_ins[self]()

    def __reduce__(self) -> Any:
        """By name, as a function is."""
        return self.py_func.__qualname__

    @cached_property
    def _part(self) -> Any:
        return _Part(self.py_func, self.targetoptions | {"no_cpython_wrapper": True}, PartCompiler)

    @property
    def _numba_type_(self) -> Any:
        return self._part._numba_type_


def _begin_compiling() -> ExitStack:
    say_once("Compiling to machine code. This happens once, and is left out of all times.")
    most = len(_defined)
    report_compiling(min(len(_ready), most - 1), most)
    if len(_under_way) == 1:
        _under_way[0].callback(report_compiling, most, most)
        # Looking for garbage among the compiler's many objects would take a tenth of its time.
        if gc.isenabled():
            gc.disable()
            _under_way[0].callback(gc.enable)
    return _under_way[-1]


class _StopClocks(event.Listener):
    def on_start(self, event: object) -> None:
        pauses.begin()

    def on_end(self, event: object) -> None:
        pauses.end()


event.register("numba:compiler_lock", _StopClocks())
# Left to itself, numba would do this at a kernel's first call, outside its lock and on some run's clock.
entrypoints.init_all()
numba.typeof(np.empty(0))
