"""Keeps a user's text from acting on a terminal or breaking a line."""


def printable(text: str) -> str:
    """Escape control characters, line breaks and tabs included."""
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else char.encode("unicode_escape").decode() for char in text)
