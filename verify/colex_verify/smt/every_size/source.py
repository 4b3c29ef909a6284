"""The source of a function that is loaded, given only if that source, and nothing else, says what the function does."""

import ast
import inspect
from collections.abc import Mapping
from dataclasses import dataclass
from types import CodeType, FunctionType

from colex_verify.support.deadline import NoVerdict


@dataclass(frozen=True)
class Source:
    name: str
    parameters: tuple[str, ...]
    body: list[ast.stmt]
    outer: Mapping[str, object]  # what each name that is not the function's own is bound to

    def refusal(self, node: ast.AST) -> NoVerdict:
        return NoVerdict(f"the proof cannot follow `{ast.unparse(node).splitlines()[0]}` in the source of {self.name}")

    def callee(self, node: ast.expr) -> object:
        return self.outer.get(node.id) if isinstance(node, ast.Name) else None

    def builtin(self, node: ast.expr) -> str | None:
        """The name of the built-in that a call reaches, whatever the source calls it."""
        shown = repr(self.callee(node))
        names = ("len", "max", "min", "range")
        return next((name for name in names if shown in (f"<built-in function {name}>", f"<class '{name}'>")), None)


def source_of(function: object) -> Source:
    """Compiles the function's file again, and takes the definition whose code is the very code that runs."""
    if type(function) is not FunctionType:
        raise NoVerdict(f"the proof expects a plain function, not a {type(function).__name__}")
    code, name = function.__code__, function.__code__.co_name
    try:
        module = ast.parse("".join(inspect.findsource(code)[0]))
    except (OSError, SyntaxError):
        raise NoVerdict(f"the source of {name} cannot be read") from None
    compiled = compile(module, code.co_filename, "exec", dont_inherit=True).co_consts
    # A decorated function's code starts at its decorator, so it is not found here.
    nodes = [node for node in module.body if isinstance(node, ast.FunctionDef) and node.lineno == code.co_firstlineno]
    if not nodes or code not in [each for each in compiled if isinstance(each, CodeType)]:
        raise NoVerdict(f"the function {name} that runs is not a plain function of its file, as that file now stands")
    others = code.co_kwonlyargcount or code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    if others or function.__defaults__:
        raise NoVerdict(f"the proof expects {name} to have only positional parameters, and no defaults")
    rebound = {each for node in ast.walk(module) if isinstance(node, ast.Global) for each in node.names}
    if names := sorted(rebound & {name, *code.co_names}):
        raise NoVerdict(f"a `global` statement can rebind {', '.join(names)}, on which {name} depends")
    scope = {**function.__builtins__, **function.__globals__}
    own = {*code.co_varnames, *code.co_cellvars}
    outer = {each: scope[each] for each in code.co_names if each in scope and each not in own}
    return Source(name, code.co_varnames[: code.co_argcount], nodes[0].body, outer)
