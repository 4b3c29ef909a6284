"""Drives a built checkout of regindex/DFA-suffix-doubling: `intervals`, on DFAs.

colex test --task intervals --inputs dfa -- python suffix_doubling.py PATH_TO_CHECKOUT
"""

import json
import subprocess
import sys
from pathlib import Path

LETTERS = "acgnt"  # all that the tool reads


def intervals(checkout: Path, labels: list[int], predecessors: list[list[int]]) -> list[list[int]]:
    letter = dict(zip(sorted(set(labels[1:])), LETTERS, strict=False))
    edges = ((source, state) for state in range(1, len(labels)) for source in predecessors[state])
    text = "".join(f"{source} {state} {letter[labels[state]]}\n" for source, state in edges)
    for program in ("convert-format", "graph-sort"):
        result = subprocess.run([checkout / program], input=text, capture_output=True, text=True)
        if result.returncode:
            sys.exit(f"{program} failed with status {result.returncode}: {result.stderr}")
        text = result.stdout
    return [list(map(int, line.split())) for line in text.splitlines()]


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        reply: dict[str, object] = {"unsupported": True}
        if request["task"] == "intervals" and len(set(request["labels"][1:])) <= len(LETTERS):
            reply = {"answer": intervals(Path(sys.argv[1]).resolve(), request["labels"], request["predecessors"])}
        print(json.dumps({"id": request["id"], **reply}), flush=True)
