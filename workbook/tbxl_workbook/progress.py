"""One line on a terminal that says how far a long run has come."""

import sys


def show(text: str = "") -> None:
    """Show a progress line, or clear it if there is no text. Do nothing without a terminal."""
    if sys.stderr.isatty():
        print(f"\r{text:<60}\r{text}", end="", file=sys.stderr, flush=True)
