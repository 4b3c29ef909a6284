"""The `.colex` file. docs/file-format.md gives the layout."""

from colex_order.automata.limits import memory_budget
from colex_order.automata.stored_names import names_header, names_sections, stored_names
from colex_order.construction.tables import Tables
from colex_order.encoding.contents import Contents
from colex_order.runtime.execution import as_array, as_ints
from colex_order.support.container import Container, Header, Sections, as_sections, checked_array, entries, require
from colex_order.support.files import FilePath

MAGIC = b"\x89COLEX\r\n"
VERSION = 1


def _contents(header: Header, sections: Sections) -> Contents:
    classes, letters = entries(sections, "phi"), tuple(map(str, header["letters"]))
    class_of = checked_array(sections, "class_of", None, classes)
    bounds = {name: classes if name.endswith("parent") else 2 * classes for name in Tables._fields}
    tables = Tables(*(as_ints(checked_array(sections, name, classes, bound)) for name, bound in bounds.items()))
    label_ends = checked_array(sections, "label_ends", len(letters) - 1, classes + 1)
    require(0 < classes <= len(class_of), "number of states")
    names = stored_names(header, sections, len(class_of))
    return Contents(class_of, tables, label_ends, letters, names, str(header["automaton"]))


_FILE = Container(".colex", MAGIC, VERSION, _contents, "the encoding is malformed ({}); encode the automaton again")
parse = _FILE.parse


def read(path: FilePath) -> Contents:
    return _FILE.read(path, memory_budget())


def write(contents: Contents, path: FilePath) -> int:
    header = {"automaton": contents.fingerprint, "letters": contents.letters, **names_header(contents.names)}
    tables = {name: as_array(values) for name, values in contents.tables._asdict().items()}
    arrays = as_sections({"class_of": contents.class_of, **tables, "label_ends": contents.label_ends})
    return _FILE.write(header, arrays | names_sections(contents.names), path)
