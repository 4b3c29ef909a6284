"""Keeps machine code between runs. A file that is damaged, missing or unwritable costs time, and nothing else."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

_CHECKSUM_BYTES = 32


def folder() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "colex-oracle")
    return Path(os.environ.get("COLEX_CACHE") or home)


def recall(name: str) -> bytes | None:
    """The code stored under that name, if all of it is there."""
    try:
        content = (folder() / name).read_bytes()
    except OSError:
        return None
    code = content[_CHECKSUM_BYTES:]
    return code if content[:_CHECKSUM_BYTES] == _checksum(name, code) else None


def store(name: str, code: bytes) -> str | None:
    """Store the code, atomically. Gives the reason if that cannot be done."""
    draft = folder() / f".{os.urandom(8).hex()}.part"
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(_checksum(name, code) + code)
        draft.replace(draft.with_name(name))
    except OSError as error:
        return error.strerror or str(error)
    finally:
        with suppress(OSError):
            draft.unlink()
    return None


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()
