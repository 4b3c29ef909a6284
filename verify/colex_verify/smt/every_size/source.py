"""The source of a function that is loaded, given only if that source, and nothing else, says what the function does."""

import ast
import inspect
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from types import CodeType, FunctionType

from colex_verify.support.deadline import NoVerdict


@dataclass(frozen=True)
class Source:
    name: str
    parameters: tuple[str, ...]
    body: list[ast.stmt]
    summary: str  # the first line of its docstring
    outer: Mapping[str, object]  # what each name that is not the function's own is bound to

    def nodes(self) -> Iterator[ast.AST]:
        return (node for statement in self.body for node in ast.walk(statement))

    @property
    def has_loop(self) -> bool:
        return any(isinstance(node, ast.For | ast.While) for node in self.nodes())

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
        module, compiled, rebound = _parsed("".join(inspect.findsource(code)[0]))
    except (OSError, SyntaxError):
        raise NoVerdict(f"the source of {name} cannot be read") from None
    # A decorated function's code starts at its decorator, so it is not found here.
    nodes = [node for node in module.body if isinstance(node, ast.FunctionDef) and node.lineno == code.co_firstlineno]
    if not nodes or code not in compiled:
        raise NoVerdict(f"the function {name} that runs is not a plain function of its file, as that file now stands")
    others = code.co_kwonlyargcount or code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    if others or function.__defaults__:
        raise NoVerdict(f"the proof expects {name} to have only positional parameters, and no defaults")
    if names := sorted(rebound & {name, *code.co_names}):
        raise NoVerdict(f"a `global` statement can rebind {', '.join(names)}, on which {name} depends")
    scope = {**attrgetter("__builtins__")(function), **function.__globals__}
    own = {*code.co_varnames, *code.co_cellvars}
    outer = {each: scope[each] for each in code.co_names if each in scope and each not in own}
    summary = (ast.get_docstring(nodes[0]) or name).splitlines()[0].removesuffix(".")
    return Source(name, code.co_varnames[: code.co_argcount], nodes[0].body, summary[0].lower() + summary[1:], outer)


@lru_cache(maxsize=16)
def _parsed(text: str) -> tuple[ast.Module, list[CodeType], set[str]]:
    """A module's syntax, the code of its functions, and the names that they declare `global`."""
    module = ast.parse(text)
    compiled = compile(module, "<module>", "exec", dont_inherit=True).co_consts
    rebound = {each for node in ast.walk(module) if isinstance(node, ast.Global) for each in node.names}
    return module, [each for each in compiled if isinstance(each, CodeType)], rebound


def check_only_reads(function: object) -> None:
    """It changes nothing, calls only built-ins, and depends on its arguments alone."""
    source = source_of(function)
    for node in source.nodes():
        match node:
            case ast.Assign() | ast.If() | ast.For() | ast.While() | ast.Return() | ast.Expr():
                pass
            case ast.Call(callee) if source.builtin(callee):
                pass
            case ast.Name(name) if name in source.outer:
                if type(source.outer[name]) is not int and not source.builtin(node):
                    raise source.refusal(node)
            case ast.stmt() | ast.Call() | ast.Yield() | ast.YieldFrom() | ast.Lambda() | ast.comprehension():
                raise source.refusal(node)
            case ast.Subscript(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()):
                raise source.refusal(node)


def check_plain_tuple(kind: type) -> None:
    """Its attributes give back just what it holds."""
    fields = getattr(kind, "_fields", ())
    held = [object() for _ in fields]
    if kind.__bases__ != (tuple,) or [getattr(kind(*held), each) for each in fields] != held:
        raise NoVerdict(f"the proof expects {kind.__name__} to be a plain named tuple")
