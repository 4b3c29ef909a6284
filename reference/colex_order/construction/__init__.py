"""The kernels that fill the query's tables. `stages` gives their order."""
