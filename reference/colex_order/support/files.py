"""The one way out. A file is compressed if its name says so, and is either whole or untouched.

A failed write to standard output is never passed over.
"""

import os
import select
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from colex_order.errors import InputError
from colex_order.support.compression import Packing, compressor_for

FilePath = str | os.PathLike[str]


@contextmanager
def atomic_output(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a stream whose content, compressed as the name says, replaces `path` only if the block ends normally."""
    compressor = compressor_for(os.fspath(path))
    with _destination(path) as stream:
        if compressor is None:
            yield stream
        else:
            yield cast(BinaryIO, packing := Packing(stream, compressor))
            packing.finish()


def check_writable(path: FilePath) -> None:
    """Raise now, before long work, the `InputError` that `atomic_output` could be seen to raise after it."""
    compressor_for(file := os.fspath(path))
    folder = os.path.dirname(os.path.realpath(file))
    if os.path.isdir(file) or file.endswith(os.sep) or not file:
        raise InputError("cannot write: it is a folder", file or '""')
    if not os.path.isdir(folder) and not os.path.exists(file):
        raise InputError("cannot write: its folder does not exist", file)
    if not os.access(file if _is_special(file) else folder, os.W_OK):
        raise InputError("cannot write: Permission denied", file)


def _is_special(path: FilePath) -> bool:
    """A device or a pipe must be written to, not replaced."""
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _destination(path: FilePath) -> Iterator[BinaryIO]:
    try:
        if _is_special(path):
            with open(path, "wb") as stream:
                yield stream
        else:
            with _replacement(Path(os.path.realpath(path))) as replacement:
                yield replacement
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror or error}", os.fspath(path)) from error


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".colex-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


def make_folder(path: FilePath) -> Path:
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder: {error.strerror}", os.fspath(path)) from error
    return Path(path)


def write_text(path: FilePath, text: str) -> None:
    """Write `text` as UTF-8, atomically, and compressed if the name says so."""
    with atomic_output(path) as stream:
        stream.write(text.encode())


def write_standard_output(data: bytes) -> None:
    """Write all of `data` now. A closed pipe is a `BrokenPipeError`, and any other failure an `InputError`."""
    if sys.stdout is None:
        raise InputError("cannot write: it is closed", "standard output")
    try:
        if not hasattr(sys.stdout, "buffer"):  # as in a notebook
            sys.stdout.write(data.decode(errors="backslashreplace"))
            return
        sys.stdout.flush()
        # Past the buffer, which would keep what it could not write and fail again at exit.
        stream, rest = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer), memoryview(data)
        while rest:
            if (written := stream.write(rest)) is None:
                select.select([], [stream], [])
            rest = rest[written:]
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror or error}", "standard output") from error
