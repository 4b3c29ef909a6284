"""Drives a built checkout of regindex/finite-automata-partition-refinement: `partition`, `extension`, `intervals`.

colex test --task intervals -- python partition_refinement.py PATH_TO_CHECKOUT
"""

import json
import subprocess
import sys
import tempfile
from array import array
from pathlib import Path

END_OF_BLOCK = 2**32 - 1
FIRST_CODE, LAST_CODE = 65, 122  # the tool reads labels as ASCII codes


def answer(build: Path, folder: Path, task: str, labels: list[int], predecessors: list[list[int]]) -> object:
    """None for what the tool does not take. The arguments are those that the tool's own script passes."""
    size, codes = len(labels), {label: FIRST_CODE + rank for rank, label in enumerate(sorted(set(labels[1:])))}
    if task not in ("partition", "extension", "intervals") or not 0 < len(codes) <= LAST_CODE - FIRST_CODE:
        return None
    edges = [f"{source} {codes[labels[state]]} {state}\n" for state in range(1, size) for source in predecessors[state]]
    (folder / "in").write_text(f"{size} {len(edges)} 0 0\n" + "".join(edges))

    def run(program: str, *arguments: object) -> None:
        subprocess.run([build / program, *map(str, arguments)], cwd=folder, stdout=sys.stderr, check=True)

    if task == "intervals":
        run("prune32.x", "in", "infima", size, 0, 0, 0, 0, 0)
        run("prune32.x", "in", "suprema", size, 0, 0, 0, 1, 1)
        run("merge32.x", "infima", "suprema", "out", size, 0, 1, 0)
        return [list(map(int, line.split())) for line in (folder / "out").read_text().splitlines()]
    run("part-ref32.x", "in", "out", size, 0, 0, 0, 0)
    listed = array("I", (folder / "out.mapping").read_bytes())
    if task == "extension":
        return [state for state in listed if state != END_OF_BLOCK]
    return [listed[: listed.index(state)].count(END_OF_BLOCK) for state in range(size)]


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    programs = checkout / "build" if (checkout / "build").is_dir() else checkout
    for line in sys.stdin:
        request = json.loads(line)
        with tempfile.TemporaryDirectory() as scratch:
            result = answer(
                programs, Path(scratch), request["task"], request.get("labels", [0]), request["predecessors"]
            )
        reply = {"unsupported": True} if result is None else {"answer": result}
        print(json.dumps({"id": request["id"], **reply}), flush=True)
