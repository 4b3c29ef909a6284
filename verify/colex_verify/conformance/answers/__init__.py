"""Answers as plain text, at any size: reading and writing them, and the evidence against a wrong one."""
