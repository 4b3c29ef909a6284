"""Turns a kernel, and all that it calls, into machine code that needs only the C library. Imports Numba.

Numba types each function and lowers it to LLVM. Left to itself it would also optimise and assemble every function
once for each level of its callers; here the whole kernel goes through LLVM once.
"""

# mypy: disable-error-code="import-untyped, no-untyped-call, attr-defined"

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from llvmlite import binding, ir
from numba.core import types
from numba.core.compiler_lock import global_compiler_lock

from colex_order.runtime.callees import Kernel
from colex_order.runtime.compiled_arrays import MEMORY_MANAGEMENT, WORD, ArrayType
from colex_order.runtime.lowering import TARGET, llvm_texts, lowered_kernel
from colex_order.runtime.native import ENTRY, target_machine
from colex_order.runtime.shapes import Shape


def object_code(kernel: Kernel, arguments: Sequence[Shape]) -> bytes:
    """An object file that defines `ENTRY`, for arguments of these shapes."""
    with global_compiler_lock:
        lowered = lowered_kernel(kernel, arguments)
        module = binding.parse_assembly(str(_entry(lowered)))
        for text in llvm_texts(lowered.library, set()):
            module.link_in(binding.parse_assembly(text))
    machine = target_machine()
    _optimise(module, machine)
    if needed := [callee.name for callee in module.functions if _is_foreign(callee)]:
        raise TypeError(f"{kernel.__name__} is no kernel: it needs {needed[0]} from Python or Numba")
    return bytes(machine.emit_object(module))


def _is_foreign(function: Any) -> bool:
    return bool(function.is_declaration and function.name.startswith(("NRT_", "numba_", "Py", "_Py", "_ZN")))


def _entry(lowered: Any) -> Any:
    """`ENTRY(words)` reads the arguments from the words. Over them it writes the result, or a pickled exception."""
    module, signature = TARGET.create_module(ENTRY), lowered.signature
    builder = ir.IRBuilder(ir.Function(module, ir.FunctionType(WORD, [WORD.as_pointer()]), ENTRY).append_basic_block())
    source = _words(builder)
    arguments = [_read(builder, kind, source) for kind in signature.args]
    status, result = TARGET.call_internal_no_propagate(builder, lowered.fndesc, signature, arguments)
    with builder.if_then(status.is_error):
        exception, target = builder.load(status.excinfoptr), _words(builder)
        builder.store(builder.ptrtoint(builder.extract_value(exception, 0), WORD), next(target))
        builder.store(builder.zext(builder.extract_value(exception, 1), WORD), next(target))
        builder.ret(WORD(1))
    _write(builder, signature.return_type, result, _words(builder))
    builder.ret(WORD(0))
    return module


def _words(builder: Any) -> Iterator[Any]:
    return (builder.gep(builder.function.args[0], [WORD(index)]) for index in count())


def _read(builder: Any, kind: Any, source: Iterator[Any]) -> Any:
    if isinstance(kind, types.BaseTuple):
        return TARGET.make_tuple(builder, kind, [_read(builder, field, source) for field in kind.types])
    word = builder.load(next(source))
    if kind == types.none or isinstance(kind, ArrayType):
        return builder.inttoptr(word, TARGET.get_value_type(kind))
    return builder.trunc(word, TARGET.get_value_type(kind))


def _write(builder: Any, kind: Any, value: Any, target: Iterator[Any]) -> None:
    if isinstance(kind, types.BaseTuple):
        for index, field in enumerate(kind.types):
            _write(builder, field, builder.extract_value(value, index), target)
    elif kind == types.none or isinstance(kind, ArrayType):
        builder.store(builder.ptrtoint(value, WORD), next(target))
    else:
        builder.store(TARGET.cast(builder, value, kind, types.int64), next(target))


def _optimise(module: Any, machine: Any) -> None:
    # Kernels wait for memory, so higher levels and wider loops only take longer to compile.
    options = binding.create_pipeline_tuning_options(speed_level=1)
    options.loop_vectorization = options.loop_interleaving = options.loop_unrolling = False
    passes = binding.create_pass_builder(machine, options)
    # Reference counts are pruned while they are still calls that Numba's pass can recognise.
    pruning = binding.create_new_module_pass_manager()
    pruning.add_sroa_pass()
    pruning.add_instruction_combine_pass()
    pruning.add_simplify_cfg_pass()
    pruning.add_refprune_pass()
    pruning.run(module, passes)
    module.link_in(binding.parse_assembly(MEMORY_MANAGEMENT))
    _hide_all_but_entry(module)
    passes.getModulePassManager().run(module, passes)


def _hide_all_but_entry(module: Any) -> None:
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name != ENTRY:
            value.linkage = "internal"
