"""Text and numbers, as they are put before a user."""

import unicodedata


def one_line(text: str) -> str:
    """Safe to put in one line of any file or terminal."""
    return " ".join("".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text).split())


LARGEST = 1e15  # stands for "no load at all": JSON has no infinity


def number(value: float) -> str:
    if value >= LARGEST:
        return "no load"
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e7 else f"{round(value, 12) + 0:.4g}"


def as_cell(text: str) -> str:
    """A spreadsheet would run it as a formula if it began with one of these."""
    return "'" * one_line(text).startswith(("=", "+", "-", "@")) + one_line(text)
