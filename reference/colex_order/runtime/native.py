"""Loads a kernel's machine code and calls it. Numba is imported only if the cache lacks that code."""

# mypy: disable-error-code="import-untyped"

import ctypes
import hashlib
import pickle
import sys
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from llvmlite import binding
from numpy.typing import NDArray

from colex_order.runtime import cache as disk
from colex_order.runtime import helper
from colex_order.runtime.callees import Kernel, digest
from colex_order.runtime.shapes import Record, Shape, is_array, parameter_shapes, result_shape, shape_of, word_count

ENTRY = "colex_kernel"

_Entry = Callable[[object], int]
_loading = threading.Lock()
_free = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).free
_free.argtypes, _free.restype = [ctypes.c_void_p], None


class Header(ctypes.Structure):
    """An array, as compiled code sees it. The last reference frees it, so the caller's arrays start with two."""

    _fields_ = (("references", ctypes.c_int64), ("items", ctypes.c_int64), ("size", ctypes.c_int64))


class _Loan(NamedTuple):
    original: NDArray[Any]
    contiguous: NDArray[Any]
    header: Header


def run(kernel: Kernel, arguments: Sequence[object]) -> object:
    """Call the compiled kernel, without the interpreter lock."""
    with _loading:
        entry, _ = _loaded(kernel, tuple(map(shape_of, arguments)))
    loans: list[_Loan] = []
    given, shape = list(_flattened(tuple(arguments), loans)), result_shape(kernel)
    words = (ctypes.c_int64 * max(len(given), word_count(shape), 2))(*given)
    if entry(words):
        kind, details, _ = pickle.loads(ctypes.string_at(words[0], words[1]))
        raise kind(*details or ())
    for original, contiguous, _ in loans:
        if contiguous is not original and not np.array_equal(original, contiguous):
            original[:] = contiguous
    return _rebuilt(shape, iter(words), {ctypes.addressof(loan.header): loan.original for loan in loans})


def target_machine() -> Any:
    """For no processor in particular, so that machines of one architecture can share a cache."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    return binding.Target.from_triple(binding.get_process_triple()).create_target_machine(opt=2, jit=True)


@cache
def _loaded(kernel: Kernel, shapes: tuple[Shape, ...]) -> tuple[_Entry, object]:
    """The entry point, and the engine that must outlive it."""
    code = machine_code(kernel, shapes)
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), target_machine())
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    return ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(engine.get_function_address(ENTRY)), engine


@cache
def _toolchain() -> str:
    files = ("compiler.py", "lowering.py", "compiled_arrays.py", "native.py")
    source = hashlib.sha256(b"".join(Path(__file__).with_name(file).read_bytes() for file in files)).hexdigest()
    return f"{sys.version_info[:2]} {binding.llvm_version_info} {binding.get_process_triple()} {source}"


def _file_name(kernel: Kernel, shapes: tuple[Shape, ...]) -> str:
    key = hashlib.sha256(repr((_toolchain(), digest(kernel), shapes)).encode()).hexdigest()
    return f"{kernel.__name__}-{key[:32]}.kernel"


def _is_cached(kernel: Kernel) -> bool:
    return disk.recall(_file_name(kernel, parameter_shapes(kernel))) is not None


def compile_meanwhile(first: Kernel, later: Sequence[Kernel]) -> None:
    """If `first` has to be compiled, let another core compile the `later` ones in that time."""
    if not _is_cached(first):
        helper.start([kernel for kernel in later if not _is_cached(kernel)])


def machine_code(kernel: Kernel, shapes: tuple[Shape, ...]) -> bytes:
    """From the cache, or else compiled and put there."""
    helper.wait_for(kernel)
    name = _file_name(kernel, shapes)
    if code := disk.recall(name):
        return code
    _tell_once(f"compiling {kernel.__name__} with Numba, once; later runs reuse it")
    from colex_order.runtime.compiler import object_code

    code = object_code(kernel, shapes)
    if reason := disk.store(name, code):
        _tell_once(f"every run will compile, as no cache folder is writable ({reason}); COLEX_CACHE names one")
    return code


@cache
def _tell_once(message: str) -> None:
    print(f"colex: {message}", file=sys.stderr, flush=True)


def _flattened(value: Any, loans: list[_Loan]) -> Iterator[int]:
    if isinstance(value, tuple):
        for field in value:
            yield from _flattened(field, loans)
    elif isinstance(value, np.ndarray):
        contiguous = value if value.flags.c_contiguous and value.flags.aligned else value.copy()
        loans.append(_Loan(value, contiguous, Header(2, contiguous.ctypes.data, len(value))))
        yield ctypes.addressof(loans[-1].header)
    else:
        yield int(value or 0)


def _rebuilt(shape: Shape, words: Iterator[int], arrays: dict[int, NDArray[Any]]) -> object:
    """`arrays` holds, by header, the arguments and the arrays met so far, since each must have one owner."""
    if isinstance(shape, Record):
        fields = [_rebuilt(field, words, arrays) for field in shape.fields]
        return tuple(fields) if shape.kind is tuple else shape.kind(*fields)
    word = next(words)
    if not is_array(shape):
        return None if shape == "none" else bool(word) if shape == "bool" else word
    if word not in arrays:
        arrays[word] = np.asarray(_Owner(word))
    return arrays[word]


class _Owner:
    """Frees an array that a kernel made. NumPy keeps it alive for as long as any view of the array lives."""

    def __init__(self, address: int) -> None:
        header = Header.from_address(address)
        self.__array_interface__ = {
            "version": 3,
            "shape": (header.size,),
            "typestr": np.dtype(np.int32).str,
            "data": (header.items, False),
        }
        weakref.finalize(self, _free, address).atexit = False
