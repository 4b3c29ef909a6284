"""One automaton in every format: 0 -a-> 1, 0 -c-> 2, 1 -c-> 2, 2 -a-> 1."""

TRANSITIONS = {("0", "a", "1"), ("0", "c", "2"), ("1", "c", "2"), ("2", "a", "1")}
_ROWS = sorted(TRANSITIONS)


def _lines(template):
    return "".join(template.format(*row) + "\n" for row in _ROWS)


SAMPLES = {
    "json": '{"initial": 0,\n"transitions": [\n' + _lines('[{}, "{}", {}],')[:-2] + "]}\n",
    "dot": "digraph {\n" + _lines('{0} -> {2} [label="{1}"];') + "}\n",
    "inter": "3 4 0 1\n" + _lines("{} {} {}") + "2\n",
    "edges": _lines("{0} {2} {1}"),
    "commented edges": "# a comment\n" + _lines("{0}   {2} {1}"),
    "csv": _lines("{0},{2},{1}"),
    "csv with header": "From,Symbol,To\n" + _lines('{},"{}", {}'),
    "semicolons": "source;target;label\n" + _lines("{0};{2};{1}"),
    "tsv": _lines("{0}\t{2}\t{1}"),
    "tsv with header": "label\tsource\ttarget\tweight\n" + _lines("{1}\t{0}\t{2}\t0.5"),
    "graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><key id="d0" for="edge" attr.name="label"/>\n'
    + '<graph edgedefault="directed"><node id="0"/><node id="1"/><node id="2"/>\n'
    + _lines('<edge source="{0}" target="{2}"><data key="d0">{1}</data></edge>')
    + "</graph></graphml>\n",
    "mata": "@NFA-explicit\n%Alphabet-auto\n%Initial 0\n%Final\n" + _lines("{} \\\n{} {}"),
    "att": _lines("{0}\t{2}\t{1}\t{1}") + "2\t0.5\n",
}
GFA = "H\tVN:Z:1.0\nS\tx\tAC\nS\ty\tG\nL\tx\t+\ty\t+\t0M\nP\tp\tx+,y+\t*\n"
