"""Z3 encodings, written from the definitions and sharing no code with either implementation."""
