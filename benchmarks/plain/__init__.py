"""Plain implementations of the tasks, to be mutated. Each stands alone, and has the function `answer`."""
