"""Kernels that are chosen at run time, and called by address.

A plain call copies its kernel into the caller, so every caller compiles every choice again. Called by
address, a kernel is compiled once, and only if it is chosen.
"""

from collections.abc import Callable
from typing import Any

import numba

from ..clock import untimed
from ..primitives import intrinsic

_IS_PYTHON = numba.config.DISABLE_JIT  # type: ignore[attr-defined]


class Interface:
    """For kernels that take arguments like these `examples`, and return a `result`.

    In a kernel, `call(address, (argument, ...))` calls the one at that address. The arguments' types are
    checked. numba finds `call` only under a global name of its own.
    """

    def __init__(self, result: Any, *examples: Any) -> None:
        self._signature = signature = result(*map(numba.typeof, examples))
        self._addresses: dict[Callable[..., Any], int] = {}

        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            convention, (address, packed) = context.call_conv, values
            pointer = convention.get_function_type(result, signature.args).as_pointer()
            arguments = [builder.extract_value(packed, place) for place in range(len(examples))]
            status, returned = convention.call_function(
                builder, builder.inttoptr(address, pointer), result, signature.args, arguments
            )
            with builder.if_then(status.is_error, likely=False):
                convention.return_status_propagate(builder, status)
            return returned

        def call(context: Any, address: Any, arguments: Any) -> Any:
            if tuple(map(numba.types.unliteral, arguments)) != signature.args:
                raise numba.TypingError(f"This interface takes {signature.args}.")
            return result(numba.int64, numba.types.Tuple(signature.args)), generate

        self.call: Any = _call_in_python if _IS_PYTHON else intrinsic(call)

    def address_of(self, kernel: Any) -> int:
        """Compiles the kernel or loads it. The address holds for this process only."""
        if _IS_PYTHON:
            return kernel
        if kernel not in self._addresses:
            with untimed():
                kernel.compile(self._signature.args)
                compiled = kernel.overloads[self._signature.args]
                if numba.types.unliteral(compiled.signature.return_type) != self._signature.return_type:
                    raise TypeError(f"{kernel.__name__} must return {self._signature.return_type}.")
                name = compiled.fndesc.llvm_func_name
                self._addresses[kernel] = compiled.library.get_pointer_to_function(name)
        return self._addresses[kernel]


def _call_in_python(kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Under NUMBA_DISABLE_JIT, a kernel is its own address."""
    return kernel(*arguments)
