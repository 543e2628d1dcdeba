"""Makes users' text safe to show, and fits it to a width."""

import re
import textwrap

_BREAKS = re.compile(r"\r\n|[\t\n\r\u2028\u2029]")
# Control characters, marks that reverse the text after them, and what no encoding can carry.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def visible(text: str) -> str:
    """On one line, with whatever would steer a terminal or a browser spelled out as its code."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], _BREAKS.sub(" ", text))


def shorten(text: str, longest: int) -> str:
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def shorten_prose(text: str, longest: int) -> str:
    """At the end of a word, since half a date or a figure reads as another."""
    if len(text) <= longest:
        return text
    words = text[:longest].rpartition(" ")[0].rstrip(" ,;:.")
    return f"{words}…" if words else shorten(text, longest)


def wrap(text: str, width: int, mark: str = "") -> list[str]:
    """Lines that start with `mark`, and after the first with as much space."""
    return textwrap.wrap(
        visible(text), width, initial_indent=mark, subsequent_indent=" " * len(mark), break_on_hyphens=False
    )
