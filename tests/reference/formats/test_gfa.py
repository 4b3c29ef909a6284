import pytest

from colex_order import InputError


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
        ("L x + y + 2M", "too long"),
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
