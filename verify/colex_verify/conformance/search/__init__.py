"""The task `search` at any size. `answering` asks the index; `judging` asks `simulation`, and never the index."""
