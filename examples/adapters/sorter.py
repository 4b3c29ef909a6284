"""A small implementation of the task `order`. Try it: colex test -- python examples/adapters/sorter.py"""

import json
import sys


def order(labels: list[int], predecessors: list[list[int]]) -> list[list[int]]:
    """Start from all that the labels allow, and drop pairs until the predecessors of each are ordered too."""
    states = range(len(labels))
    leq = [[int(labels[u] <= labels[v]) for v in states] for u in states]
    successors = [[v for v in states if u in predecessors[v]] for u in states]
    dropped = [(u, v) for u in states for v in states if not leq[u][v]]
    for x, y in dropped:
        for u in successors[x]:
            for v in successors[y]:
                if u != v and labels[u] == labels[v] and leq[u][v]:
                    leq[u][v] = 0
                    dropped.append((u, v))
    return leq


if __name__ == "__main__":
    for line in sys.stdin:
        request = json.loads(line)
        reply: dict[str, object] = {"unsupported": True}
        if request["task"] == "order":
            reply = {"answer": order(request["labels"], request["predecessors"])}
        print(json.dumps({"id": request["id"], **reply}), flush=True)
