"""What `zeros`, `scratch` and `prefetch` become in compiled code."""

# mypy: disable-error-code="import-untyped, no-untyped-call, attr-defined, untyped-decorator"

import mmap
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, register_jitable

from colex_order.runtime import arrays

_HUGE_PAGES, _HUGE_PAGE_ITEMS = getattr(mmap, "MADV_HUGEPAGE", 0), 2**19
_madvise: Any = types.ExternalFunction("madvise", types.intc(types.intp, types.intp, types.intc))


@register_jitable
def _scratch(size: int) -> Any:
    values = np.empty(size, np.int32)
    # Refinement reads at random, and with small pages it waits mostly for address translation.
    if _HUGE_PAGES and size >= _HUGE_PAGE_ITEMS:
        _madvise(np.intp(values.ctypes.data) & -mmap.PAGESIZE, values.nbytes, _HUGE_PAGES)
    return values


@register_jitable
def _zeros(size: int) -> Any:
    values = _scratch(size)
    values.fill(0)
    return values


@intrinsic
def _prefetch(_typing: Any, values: Any, _index: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, given: Any) -> None:
        item = builder.gep(context.make_array(values)(context, builder, given[0]).data, [given[1]])
        to_read, keep_longest, as_data = map(ir.IntType(32), (0, 3, 1))
        operands = [builder.bitcast(item, ir.IntType(8).as_pointer()), to_read, keep_longest, as_data]
        kind = ir.FunctionType(ir.VoidType(), [operand.type for operand in operands])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind), operands)

    return types.none(values, types.intp), generate


PRIMITIVES: dict[object, Any] = {arrays.zeros: _zeros, arrays.scratch: _scratch, arrays.prefetch: _prefetch}
