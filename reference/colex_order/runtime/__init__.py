"""Flat arrays, and running a kernel on them, interpreted or compiled."""
