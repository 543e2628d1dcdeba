"""Prints results as Markdown tables, a row at a time."""

import math
from collections.abc import Iterable, Sequence
from statistics import median


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def figure(value: float) -> str:
    """To about two digits, which is all that a timing holds."""
    if not math.isfinite(value):
        return "stopped"
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}".rstrip(".")


def middle(values: Iterable[float]) -> str:
    return figure(median(values))


def with_range(values: Sequence[float]) -> str:
    spread = f" ({figure(min(values))}–{figure(max(values))})" if len(values) > 1 else ""
    return middle(values) + spread
