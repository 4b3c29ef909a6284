"""What tells one implementation from another, so that their findings are never added up."""

import hashlib
import inspect
import os
import re
import shlex
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache, partial
from types import CodeType, FunctionType, MethodType, ModuleType

_SCRIPT = re.compile(r"\.(py|pyz|sh|pl|rb|js|mjs|ts|jl|r|lua|awk|php|jar|java|class|dll|so|wasm)$", re.IGNORECASE)
_PLAIN = (int, float, complex, str, bytes, range, type(None), os.PathLike)


def shell_words(command: str) -> list[str]:
    """The words of a shell command, and those inside its quoted ones, with `~` and variables expanded."""
    words = re.split(r"""[\s;|&()<>`'"=]+""", command)
    with suppress(ValueError):
        words += shlex.split(command)
    return [os.path.expanduser(os.path.expandvars(word)) for word in words]


def programs_in(words: Iterable[str]) -> dict[str, str]:
    """For each word that names a program or a script, a digest of that file."""
    files = {word: word if _SCRIPT.search(word) else shutil.which(word) for word in words if "\0" not in word}
    return {word: digest for word, file in sorted(files.items()) if file and (digest := _file_digest(file))}


def _file_digest(file: str) -> str | None:
    with suppress(OSError):
        if os.path.isfile(file):
            status = os.stat(file)
            return _digest(os.path.abspath(file), status.st_ino, status.st_size, status.st_ctime_ns)
    return None


@lru_cache(64)
def _digest(file: str, *_version: int) -> str:
    with open(file, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()[:16]


def function_digest(function: Callable[..., object]) -> str:
    """Of its code, the file of its module, and the values that it names or is bound to."""
    try:
        return hashlib.sha256("\0".join(_parts(function, {})).encode(errors="backslashreplace")).hexdigest()[:16]
    except Exception:  # what cannot be looked into is like nothing else
        return os.urandom(8).hex()


def _parts(value: object, seen: dict[int, object]) -> Iterator[str]:
    if isinstance(value, _PLAIN):
        yield repr(value)
    elif id(value) not in seen:
        seen[id(value)] = value
        yield f"{type(value).__qualname__}("
        for part in _contents(value):
            yield from _parts(part, seen)
        yield ")"


def _contents(value: object) -> Iterable[object]:
    match value:
        case list() | tuple():
            return value
        case set() | frozenset():
            return sorted(value, key=repr)
        case dict():
            return value.items()
        case partial():
            return value.func, value.args, value.keywords
        case MethodType():
            return value.__func__, value.__self__
        case CodeType():
            return value.co_code, value.co_consts, value.co_names
        case FunctionType():
            return *_origin(value), value.__code__, value.__defaults__, value.__kwdefaults__, _used_by(value)
    if inspect.isroutine(value) or isinstance(value, type | ModuleType):
        return *_origin(value), getattr(value, "__wrapped__", None)
    if convert := getattr(value, "tolist", None):
        return [convert()]
    call = inspect.getattr_static(type(value), "__call__", None)
    return *_origin(type(value)), call, getattr(value, "__wrapped__", None) or getattr(value, "__dict__", repr(value))


def _origin(value: object) -> tuple[object, ...]:
    file = getattr(inspect.getmodule(value), "__file__", None)
    return getattr(value, "__qualname__", getattr(value, "__name__", None)), file and _file_digest(file)


def _used_by(function: FunctionType) -> dict[str, object]:
    """Its closure and the globals that it names; of other modules' functions, only where they are from."""

    def is_foreign(value: object) -> bool:
        return inspect.isroutine(value) and getattr(value, "__module__", None) != function.__module__

    names = sorted(_names(function.__code__) & function.__globals__.keys())
    values = {name: function.__globals__[name] for name in names}
    used = {name: _origin(value) if is_foreign(value) else value for name, value in values.items()}
    return used | dict(inspect.getclosurevars(function).nonlocals)


def _names(code: CodeType) -> set[str]:
    return set(code.co_names).union(*(_names(each) for each in code.co_consts if isinstance(each, CodeType)))
