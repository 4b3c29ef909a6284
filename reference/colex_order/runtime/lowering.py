"""Has Numba type a function and lower it to LLVM text, once for each shape of its arguments."""

# mypy: disable-error-code="no-untyped-call"

import inspect
import operator
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from numba.core import cgutils, compiler, typed_passes, types, untyped_passes
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_machinery import PassManager
from numba.core.cpu import CPUContext
from numba.core.typing.context import BaseContext
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.cpython import builtins, iterators, numbers, rangeobj, tupleobj  # noqa: F401  (they register themselves)
from numba.extending import lower_builtin

from colex_order.runtime.callees import Kernel, called_by
from colex_order.runtime.compiled_arrays import PRIMITIVES, ArrayType
from colex_order.runtime.shapes import Record, Shape, is_array, result_shape


def _min(first: int, second: int, third: int = 2**63 - 1, fourth: int = 2**63 - 1) -> int:
    left, right = first if first < second else second, third if third < fourth else fourth
    return left if left < right else right


def _max(first: int, second: int, third: int = -(2**63), fourth: int = -(2**63)) -> int:
    left, right = first if first > second else second, third if third > fourth else fourth
    return left if left > right else right


def _int(value: int) -> int:
    return value + 0


def _contains(items: tuple[int, ...], wanted: int) -> bool:
    found = False
    for item in items:
        found |= item == wanted
    return found


# Numba's own versions of these would start its whole default compiler.
_STAND_INS: dict[object, Kernel] = {min: _min, max: _max, int: _int, operator.contains: _contains}


class _Typing(BaseContext):
    """Without the hundreds of NumPy's overloads, which are slow to try, and with a memory for what it has resolved."""

    def resolve_value_type(self, value: Any) -> Any:
        return super().resolve_value_type(_STAND_INS.get(value, value) if callable(value) else value)

    def resolve_function_type(self, function: Any, positional: Any, named: Any) -> Any:
        return self._resolved(function, tuple(positional), tuple(dict(named).items()))

    @cache  # noqa: B019  (there is one instance)
    def _resolved(self, function: Any, positional: Any, named: Any) -> Any:
        return super().resolve_function_type(function, positional, dict(named))


class _Target(CPUContext):
    def load_additional_registries(self) -> None:
        pass

    def post_lowering(self, module: Any, library: Any) -> None:
        pass


class _Pipeline(compiler.CompilerBase):
    """The passes that plain loops over integers need."""

    def define_pipelines(self) -> list[Any]:
        manager = PassManager("kernel")
        for stage in (
            untyped_passes.TranslateByteCode,
            untyped_passes.FixupArgs,
            untyped_passes.IRProcessing,
            untyped_passes.DeadBranchPrune,
            untyped_passes.GenericRewrites,
            untyped_passes.ReconstructSSA,
            typed_passes.NopythonTypeInference,
            typed_passes.PreLowerStripPhis,
            typed_passes.IRLegalization,
            typed_passes.AnnotateTypes,
            typed_passes.NativeLowering,
            typed_passes.NoPythonBackend,
        ):
            manager.add_pass(stage)
        manager.finalize()
        return [manager]


TARGET = _Target(_Typing(), "cpu")


class _Unoptimised(JITCodeLibrary):
    """Keeps a function's LLVM text as Numba writes it."""

    def __init__(self, name: str) -> None:
        super().__init__(TARGET.codegen(), name)
        self.texts: list[str] = []
        self.callees: list[Any] = []

    def add_ir_module(self, module: Any) -> None:
        self.texts.append(cgutils.normalize_ir_text(str(module)))

    def add_linking_library(self, library: Any) -> None:
        self.callees.append(library)


def lowered_kernel(kernel: Kernel, arguments: Sequence[Shape]) -> Any:
    """Numba's result: it has the `signature`, the `fndesc` by which to call it, and the `library` for `llvm_texts`."""
    for function in called_by(kernel).union(_STAND_INS.values()) - PRIMITIVES:
        _register(function)
    return _lowered(kernel, tuple(map(_type_of, arguments)), _type_of(result_shape(kernel)))


def _type_of(shape: Shape) -> Any:
    if isinstance(shape, Record):
        return types.BaseTuple.from_types(
            list(map(_type_of, shape.fields)), None if shape.kind is tuple else shape.kind
        )
    return {"none": types.none, "bool": types.boolean, "int": types.int64}.get(shape) or ArrayType(shape)


@cache
def _register(function: Kernel) -> None:
    """Let kernels call the function."""
    parameters = inspect.signature(function)

    class Call(AbstractTemplate):
        def generic(self, positional: Sequence[Any], named: Mapping[str, Any]) -> Any:
            bound = parameters.bind(*positional, **named)
            bound.apply_defaults()
            given = (
                kind if isinstance(kind, types.Type) else self.context.resolve_value_type(kind) for kind in bound.args
            )
            return _lowered(function, tuple(map(types.unliteral, given)), None).signature.replace(pysig=parameters)

    def call(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
        lowered = _lowered(function, signature.args, None)
        context.add_linking_libs([lowered.library])
        return context.call_internal(builder, lowered.fndesc, signature, values)

    infer_global(function)(Call)
    lower_builtin(function, types.VarArg(types.Any))(call)


@cache
def _lowered(function: Kernel, arguments: tuple[Any, ...], result: Any) -> Any:
    flags: Any = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.error_model = "numpy"
    # Counting references to a dozen arrays would cost more than most calls do, so only their owners count them.
    flags.nrt = any(_holds_array(result_shape(callee)) for callee in called_by(function))
    library = _Unoptimised(function.__name__)
    return compiler.compile_extra(
        TARGET.typing_context, TARGET, function, arguments, result, flags, {}, library, _Pipeline
    )


def _holds_array(shape: Shape) -> bool:
    return any(map(_holds_array, shape.fields)) if isinstance(shape, Record) else is_array(shape)


def llvm_texts(library: Any, seen: set[Any]) -> Iterator[str]:
    if library not in seen:
        seen.add(library)
        yield from library.texts
        for callee in library.callees:
            yield from llvm_texts(callee, seen)
