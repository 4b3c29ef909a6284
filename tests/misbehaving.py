"""A tool that answers `order` rightly, until a request has three states. Then it misbehaves as it is told."""

import json
import os
import resource
import signal
import subprocess
import sys
import time

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "../examples/adapters"))
from sorter import order

mode, pid_file = sys.argv[1:]
child = subprocess.Popen(["sleep", "600"], start_new_session=True, env={})
with open(pid_file, "a") as stream:
    print(os.getpid(), child.pid, file=stream)
for line in sys.stdin:
    request = json.loads(line)
    reply = {"id": request["id"], "answer": order(request["labels"], request["predecessors"])}
    if mode == "skip":
        reply = {"id": request["id"], "unsupported": True}
    elif len(request["labels"]) >= 3 and mode != "late-exit":
        print("trouble \x1b[31mahead", file=sys.stderr, flush=True)
        if mode == "segfault":
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.kill(os.getpid(), signal.SIGSEGV)
        if mode in ("exit", "quit"):
            sys.exit(7 if mode == "exit" else 0)
        if mode == "hang":
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            time.sleep(600)
        while mode == "flood":
            sys.stdout.write("x" * 65536)
        replies = {"garbage": "hello", "wrong-id": {**reply, "id": -1}, "no-answer": {"id": request["id"]}}
        reply = replies.get(mode, {**reply, "answer": [[1]]})
    print(json.dumps(reply), flush=True)
sys.exit(23 if mode == "late-exit" else 0)
