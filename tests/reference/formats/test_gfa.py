import pytest

from colex_order import InputError
from colex_order import definitions as plain
from colex_order.formats import gfa_overlaps, gfa_paths
from helpers import as_plain


def gfa(*lines):
    return "".join(line.replace(" ", "\t") + "\n" for line in lines)


def edges(nfa):
    return {" ".join(transition) for transition in nfa.transitions()}


FORWARD = {"# A x+:0", "x+:0 C x+:1", "x+:1 N a:b+:0"}


@pytest.mark.parametrize(
    "lines",
    [
        ("S x AC", "S a:b N", "L x + a:b + 0M"),
        ("L a:b - x - * ID:Z:e", "# note", "X what ever", "S a:b n LN:i:1", "S x ac"),
    ],
)
def test_forward_strand(read, lines):
    assert edges(read(gfa(*lines))) == FORWARD


def test_a_switching_link_brings_both_strands(read):
    text = gfa("S x AC", "S y GT", "L x + y - 0M")
    strands = {"x+:0 C x+:1", "y+:0 T y+:1", "x-:0 T x-:1", "y-:0 C y-:1"}
    assert edges(read(text)) == strands | {"# A x+:0", "# G y+:0", "x+:1 A y-:0", "y+:1 G x-:0"}
    forward = read(text, strands="forward")
    assert forward.state_count == 5 and "left out" in forward.notices[0]
    assert read(gfa("S x AC"), strands="both").state_count == 5


def test_an_overlap_enters_at_its_offset(read):
    nfa = read(gfa("S x ACG", "S y CGT", "L x + y + 2M"))
    assert {"x+:2 T y+:2", "# C y+:0"} <= edges(nfa) and nfa.transition_count == 7


def test_no_links_and_a_circle(read):
    assert edges(read(gfa("S 1 A", "S 2 C"), format="gfa")) == {"# A 1+:0", "# C 2+:0"}
    assert read(gfa("S 1 AC", "L 1 + 1 + 0M")).state_count == 3


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("S z *", "no sequence"),
        ("S z", "needs a name and a sequence"),
        ("S z A-C", "not a base"),
        ("S x A", "already on line 2"),
        ("L x + z + 0M", "'z', which has no S line"),
        ("L x + y + 9M", "longer than segment"),
        ("L x + y + 1M1I", "not a plain match"),
        ("L x ? y + 0M", "an L line needs"),
        ("L x + y +", "an L line needs"),
        ("H VN:Z:2.0", "GFA 2"),
    ],
)
def test_errors_name_their_line(read, line, cause):
    with pytest.raises(InputError, match=f"line 4: .*{cause}"):
        read(gfa("H VN:Z:1.0", "S x ACG", "S y GT", line))


def test_line_numbers_hold_in_a_long_file(read):
    segments = "".join(f"S\t{name}\tACGT\n\n" for name in range(20_000))
    with pytest.raises(InputError, match=r"line 40001: the link names segment 'absent'"):
        read(segments + "L\t0\t+\tabsent\t+\t0M\n")


def ends(nfa, text):
    return {nfa.names[state] for state in plain.pattern_ends(as_plain(nfa), map(nfa.letters.index, text))}


def test_a_segment_that_is_overlapped_whole_is_passed(read):
    text = gfa("S u GGAC", "S v AC", "S w ACTT", "L u + v + 2M", "L v + w + 2M")
    assert ends(read(text), "GGACTT") == {"w+:3"} and read(text).notices == ()
    assert ends(read(text, strands="both"), "AAGTCC") == {"u-:3"}


def test_whole_overlaps_in_a_chain_and_in_a_circle(read):
    links = "L u + v + 2M", "L v + x + 1M", "L x + x + 1M", "L x + w + 0M", "L v + v + 2M", "L v + u + 0M"
    nfa = read(gfa("S u GAC", "S v AC", "S x C", "S w T", *links))
    assert (ends(nfa, "GACT"), ends(nfa, "GACGA"), ends(nfa, "CC")) == ({"w+:0"}, {"u+:1"}, set())


def test_passing_whole_overlaps_has_a_limit(read, monkeypatch):
    monkeypatch.setattr(gfa_overlaps, "_MOST_BRIDGING_STEPS", 100)
    with pytest.raises(InputError, match="overlapped whole takes over 100 steps"):
        read(gfa(*(f"S {name} A" for name in range(21)), *(f"L {name} + {name + 1} + 1M" for name in range(20))))


@pytest.mark.parametrize(
    ("overlap", "entry"), [("0S", 0), ("0N", 0), ("0", 0), ("0M0I0D", 0), ("1M0I1=", 2), ("0S1M", 1), ("1X1M", 2)]
)
def test_an_operation_of_length_zero_does_nothing(read, overlap, entry):
    assert f"u+:2 A v+:{entry}" in edges(read(gfa("S u GAA", "S v AAA", f"L u + v + {overlap}")))


@pytest.mark.parametrize(
    ("link", "is_told"), [("v - u - 0M", True), ("u + v + 0M", True), ("v - u - 4M", False), ("v + u + 0M", False)]
)
def test_one_link_with_two_overlaps(read, link, is_told):
    notices = read(gfa("S u GGACGT", "S v ACGTCC", "L u + v + 4M", f"L {link}")).notices
    assert (
        any("several overlaps, which were all kept: 1, first on lines 3 and 4" in text for text in notices) == is_told
    )


@pytest.mark.parametrize("names", [("1", "2", "3"), ("a", "b,c", "d+e"), ("1", "02", "é" * 300)])
@pytest.mark.parametrize("at_once", [1, 1000])
@pytest.mark.parametrize(
    ("path", "missing"),
    [
        ("P p {0}+,{1}+,{2}- *", None),
        ("P p {2}+,{1}-,{0}- *", None),
        ("P p {0}+;{2}+,{1}- *", None),
        ("W s 0 c 0 6 >{0}>{1}<{2}", None),
        ("P p * *", None),
        ("P p {0}+,{1}+,{2}+,{0}+ *", "2, first {1:.40}+ to {2:.40}+"),
        ("P p {0}+,{1}+,77+ *", "1, first {1:.40}+ to 77+"),
        ("W s 0 c 0 6 >{0}>{1}<{2}<{0} X:i:1", "1, first {2:.40}- to {0:.40}-"),
    ],
)
def test_a_path_that_the_links_do_not_allow(read, monkeypatch, names, at_once, path, missing):
    monkeypatch.setattr(gfa_paths, "_CHARACTERS_AT_ONCE", at_once)
    lines = "P q {0}+ *", "S {0} AC", "S {1} GT", "S {2} TT", "L {0} + {1} + 0M", "L {1} + {2} - 0M", path, "P r {2}+ *"
    for text in (gfa(*lines), "\n".join(lines)):
        told = [notice for notice in read(text.format(*names), "in.gfa").notices if "paths" in notice]
        assert [notice.partition(": ")[2] for notice in told] == (
            [f"{missing.format(*names)} on line 7"] if missing else []
        )
