"""Finds what the checks go on. None of it is trusted: a mistake here can only make a check fail."""
