"""The largest input that is accepted. Each limit is far above real use, and guards time and memory."""

from prodplan.plant.faults import refusal

MOST = {
    "months": 1_000,
    "machine-months": 20_000,
    "part-months": 5_000_000,
    "cells in a sheet": 10_000_000,
    "megabytes when unpacked": 400,
}


def hold_to_limit(what: str, count: float, *cells: str) -> None:
    if count > MOST[what]:
        message = f"too large: {count:,.0f} {what}, and the limit is {MOST[what]:,}."
        raise refusal("too large", f"{message} Delete what the plan does not need, or split it.", *cells)


def hold_plant_to_limits(parts: int, machines: int, months: int, *cells: str) -> None:
    hold_to_limit("months", months, *cells)
    hold_to_limit("machine-months", machines * months, *cells)
    hold_to_limit("part-months", parts * months, *cells)
