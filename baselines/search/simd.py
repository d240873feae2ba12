"""What the search's kernels need and numba's Python cannot say."""

from typing import Any

from llvmlite import ir
from numba import types
from numpy.typing import NDArray

from ...core.arrays import Ints
from ...core.kernels import no_alloc_inlined
from ...core.primitives import intrinsic

LANES = 8
"""The words that are compared at once: one vector instruction, where the processor has it."""


@intrinsic
def _guards_kept(context: Any, words: Any, start: Any, word: Any, guards: Any, is_above: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.VectorType(ir.IntType(64), LANES)

        def spread(value: Any) -> Any:
            first = builder.insert_element(vector(None), value, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

        array, start, word, guards, is_above = arguments
        address = builder.gep(context.make_array(words)(context, builder, array).data, [start])
        stored = builder.load(builder.bitcast(address, vector.as_pointer()), align=8)
        word, guards = spread(word), spread(guards)
        above, below = builder.select(is_above, word, stored), builder.select(is_above, stored, word)
        kept = builder.and_(builder.sub(builder.or_(above, guards), below), guards)
        lanes = builder.bitcast(builder.icmp_unsigned("==", kept, guards), ir.IntType(LANES))
        return builder.zext(lanes, ir.IntType(64))

    return types.int64(words, types.int64, types.int64, types.int64, types.boolean), generate


@intrinsic
def _prefetch(context: Any, array: Any, item: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), ir.IntType(8).as_pointer())
        kind = ir.FunctionType(ir.VoidType(), [address.type, *[ir.IntType(32)] * 3])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        to_read, into_every_cache, as_data = map(ir.IntType(32), (0, 3, 1))
        builder.call(function, [address, to_read, into_every_cache, as_data])
        return context.get_dummy_value()

    return types.none(array, types.int64), generate


@no_alloc_inlined
def prefetch(array: NDArray[Any], item: int) -> None:
    """Begin to load an item, counted through all the rows. One beyond the array does no harm."""
    _prefetch(array, item)


@no_alloc_inlined
def natural(index: int) -> int:
    """An index that the compiler knows not to count from the end."""
    return index & 0xFFFF_FFFF


@no_alloc_inlined
def lanes_below(words: Ints, start: int, word: int, guards: int) -> int:
    """A bit for each of the LANES words from `start` on, set if none of its fields is above `word`'s.

    Each field has a clear guard bit above it. Set in the one word, it survives subtracting the other
    just where the field needs no borrow.
    """
    return _guards_kept(words, start, word, guards, True)


@no_alloc_inlined
def lanes_above(words: Ints, start: int, word: int, guards: int) -> int:
    """As `lanes_below`, for the words of which no field is below `word`'s."""
    return _guards_kept(words, start, word, guards, False)
