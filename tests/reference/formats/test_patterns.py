"""Patterns in any spelling are read as their value, or refused."""

import bz2
import gzip
import json
import lzma
import tracemalloc
from random import Random

import pytest

from colex_order import NFA, InputError
from colex_order.automata.spelling import Spelling
from colex_order.formats.common.text import TextFile
from colex_order.formats.patterns.files import PatternSource

ALPHABETS = [list("ACGT"), list("01"), ["1", "2", "12"], ["go", "stop", "go on"], list("aé€"), list('a,";>@+ #')]


def spelling_of(letters):
    nfa = NFA.from_transitions([("s", letter, number) for number, letter in enumerate(letters)], "s")
    return Spelling(nfa.letters, nfa.names)


def read(data, letters="ACGT", file="input", format=None, encoding=None):
    """Each pattern's name and letters."""
    spelling, data = spelling_of(letters), data.encode() if isinstance(data, str) else data
    batches = PatternSource(TextFile(file, encoding, data=data), format).batches(spelling, 3)
    return [
        (batch.names and batch.names[place], spelling.letters_of(pattern))
        for batch in batches
        for place, pattern in enumerate(batch.written)
    ]


def wrapped(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def as_reads(chance, entries):
    lines, is_fastq = [], chance.random() < 0.6
    for name, letters in entries:
        header = name + chance.choice(["", " a note", "\tlength=3"])
        lines += [">@"[is_fastq] + header, *wrapped("".join(letters), chance.choice([1, 3, 80]))]
        if is_fastq:
            quality = "".join(chance.choices("@+>AI", k=len(letters)))
            lines += ["+" + chance.choice(["", header]), *wrapped(quality, chance.choice([1, 3, 80]))]
    return lines, chance.choice(["input", "reads.fq" if is_fastq else "reads.fa", "reads.txt"])


def as_text(chance, letters, alphabet):
    if chance.random() < 0.2 or " " in alphabet:
        return json.dumps(letters)
    return ",".join(letters) if max(map(len, alphabet)) > 1 else "".join(letters)


def as_table(chance, entries, alphabet):
    separator, is_named = chance.choice(",;\t"), entries[0][0] is not None
    rows = [[name] * is_named + [as_text(chance, letters, alphabet)] for name, letters in entries]
    if is_named or chance.random() < 0.5:
        rows.insert(0, [chance.choice(["name", "ID"])] * is_named + [chance.choice(["pattern", "Sequence", "k-mers"])])
        rows = [row[::-1] for row in rows] if chance.random() < 0.3 else rows
        rows = [["My export"]] * chance.randint(0, 1) + rows
    quotes_all, padding = chance.random() < 0.3, chance.choice(["", separator])
    cells = [
        ['"' + cell.replace('"', '""') + '"' if quotes_all or set(cell) & {separator, '"'} else cell for cell in row]
        for row in rows
    ]
    lines = [f"sep={separator}"] * (chance.random() < 0.1) + [separator.join(row) + padding for row in cells]
    # Where its marks are letters, only the name can say that a file is a table.
    return lines, "table.csv" if "," in alphabet or chance.random() < 0.5 else "input"


def saved(chance, lines):
    lines = [spaced for line in lines for spaced in [line] + [""] * (chance.random() < 0.1)]
    end, encoding = chance.choice(["\n", "\r\n", "\r"]), chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    data = (end.join(lines) + end * chance.randint(0, 1)).encode(encoding)
    packed = chance.choice([bytes, bytes, gzip.compress, bz2.compress, lambda data: lzma.compress(data, preset=0)])(
        data
    )
    return packed, "cp1252" if encoding == "cp1252" or chance.random() < 0.2 else None


@pytest.mark.parametrize("alphabet", ALPHABETS, ids=ascii)
def test_any_spelling_gives_the_value_or_an_error(alphabet):
    chance, refused, cases = Random(str(alphabet)), 0, 200
    for _ in range(cases):
        kind = chance.choice(["lines", "table", "named"] + ["reads"] * 2 * (max(map(len, alphabet)) == 1))
        usable = [letter for letter in alphabet if kind != "reads" or letter not in " >+"]
        entries = [
            (
                f"r{number}" if kind in ("named", "reads") else None,
                chance.choices(usable, k=chance.randint(kind != "reads", 7)),
            )
            for number in range(chance.randint(1, 5))
        ]
        if kind == "lines":
            lines, file = [as_text(chance, letters, alphabet) for _, letters in entries], "input"
        else:
            lines, file = as_reads(chance, entries) if kind == "reads" else as_table(chance, entries, alphabet)
        data, encoding = saved(chance, lines)
        try:
            assert read(data, alphabet, file, encoding=encoding) == entries, (file, lines)
        except InputError:
            # Only marks that are letters too, or commas between letters and between cells, can be in doubt.
            assert "," in alphabet or (kind == "table" and max(map(len, alphabet)) > 1), (file, lines)
            refused += 1
    assert refused < cases / 2


def test_damaged_fastq_is_refused_or_read_as_before():
    """A lost or doubled line never puts a quality, or another read's bases, into a read."""
    chance, refused = Random(0), 0
    for _ in range(200):
        entries = [(f"r{number}", chance.choices("ACGT", k=chance.randint(1, 6))) for number in range(3)]
        lines = [
            line
            for name, bases in entries
            for line in (f"@{name}", "".join(bases), "+", "".join(chance.choices("@+A", k=len(bases))))
        ]
        place = chance.randrange(1, len(lines))
        lines[place : place + 1] = [lines[place]] * chance.choice([0, 2])
        try:
            assert [entry for entry in read("\n".join(lines)) if entry in entries] == entries, lines
        except InputError:
            refused += 1
    assert refused > 180


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ('GATTACA\n"ACA"\nACA,\n,,\n', {}, [(None, "GATTACA"), (None, "ACA"), (None, "ACA")]),
        ("@r1\nTTTTT\n+\nACAGA\n@r2\nACA\n+\n@II\n", {}, [("r1", "TTTTT"), ("r2", "ACA")]),
        ("@r1\n\n+\n\n@r2\nACA\n+\nIII\n", {}, [("r1", ""), ("r2", "ACA")]),
        ("; made by hand\n> r1\nAC GT \n; a note\nNN\n>\nA\n", {}, [("r1", "ACGTNN"), ("", "A")]),
        (",pattern,count\n0,AC,5\n", {}, [(None, "AC")]),
        ("read,seq\nr1,AC\n", {}, [("r1", "AC")]),
        ("name;word\nr1;go,stop\n", {"letters": ["go", "stop"]}, [("r1", "gostop")]),
        ("go,stop;\nstop,word\n", {"letters": ["go", "stop"]}, [(None, "gostop"), (None, "stopword")]),
        (' a,"a\n', {"letters": 'a," '}, [(None, ' a,"a')]),
        ("@a\n@b\n", {"letters": "@ab"}, [(None, "@a"), (None, "@b")]),
        ("word\nrow\n", {"letters": "dorw"}, [(None, "word"), (None, "row")]),
        ("word\nrow\n", {"letters": "dorw", "format": "csv"}, [(None, "row")]),
        (">a\nb,\n", {"format": "lines"}, [(None, ">a"), (None, "b,")]),
        (">a\nb\n", {"letters": ">ab", "format": "fasta"}, [("a", "b")]),
    ],
)
def test_readings(text, options, expected):
    assert [(name, "".join(letters)) for name, letters in read(text, **options)] == expected


@pytest.mark.parametrize(
    ("text", "options", "error"),
    [
        ("@r1\nGATTACA\n+\nIII\n@r2\nACA\n+\nIII\n", {}, "line 4: the quality of read 'r1' is not as long as its 7"),
        ("@r1\nGATTACAGA\n+\nIII\n@r2\nA\n+\nI\n", {}, "line 4: the quality of read 'r1'"),
        ("@r1\nA\n+\nI\nI\n", {}, "line 5: a FASTQ record starts with @"),
        ("@r1\nA\n+\nI\n@r2\nAC", {}, "line 5: read 'r2' is cut short"),
        ("@r1\nA\n+r2\nI\n", {}, "line 3: the . line of read 'r1' names another"),
        (">r1\nA\n@r2\nA\n+\nI\n", {}, "line 3: a sequence cannot hold '@'"),
        ("@HD\tVN:1.6\n", {}, "line 1: this is SAM"),
        ("My reads\n>r1\nA\n", {}, "line 2: '>r1' may be a read's header"),
        ("r1,ACA\n", {}, "line 1: this row has 2 cells; a header such as name,pattern"),
        ("name,pattern\nr1,\n", {}, "line 2: this row has nothing under 'pattern'"),
        ("name,pattern\nr1,A,C\n", {}, "line 2: this row has 3 cells, and the header 2"),
        ('A\n"AC\nG\n', {}, "line 2: a quote is not closed"),
        ('A\n["A",\n', {}, "line 2: .* must be a JSON list"),
        (">a\nb\n", {"letters": ">ab"}, r"line 1: .*--patterns-format fasta.*--patterns-format lines"),
        ("word\nrow\n", {"letters": "dorw", "file": "input.csv"}, "line 1: 'word' may be a header .* or a pattern"),
        ("a;\n", {"letters": "a;", "file": "input.csv"}, "line 1: 'a;' may be a row of cells .* or a pattern"),
        ("Oligo\nAC\n", {"file": "input.csv"}, "line 1: 'Oligo' may be a header .* or a pattern"),
        ("A\n", {"format": "fasta"}, "line 1: a FASTA record starts with >"),
        ("pattern\n\n", {}, "no pattern in it"),
    ],
)
def test_refusals(text, options, error):
    with pytest.raises(InputError, match=f"^input.*{error}"):
        read(text, **options)


def test_reads_are_streamed():
    def peak(records):
        data = gzip.compress(f"@r\n{'ACGT' * 500}\n+\n{'I' * 2000}\n".encode() * records, 1)
        tracemalloc.start()
        batches = PatternSource(TextFile("input", data=data)).batches(spelling_of("ACGT"))
        assert sum(len(batch.written) for batch in batches) == records
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(8000) < 1.5 * peak(2000)
