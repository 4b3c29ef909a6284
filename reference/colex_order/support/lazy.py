"""Lets a package export names without importing their modules until one is used."""

from collections.abc import Callable, Collection, Mapping
from importlib import import_module


def lazy_attributes(package: str, exports: Mapping[str, Collection[str]]) -> Callable[[str], object]:
    """A module `__getattr__`, given the names that each submodule provides."""

    def attribute(name: str) -> object:
        for module, names in exports.items():
            if name in names:
                return getattr(import_module(f"{package}.{module}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return attribute
