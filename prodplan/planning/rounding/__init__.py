"""From the fractional plan to whole units. docs/whole-units.md gives the method."""

from prodplan.planning.rounding.rounder import Rounded, round_plan

__all__ = ["Rounded", "round_plan"]
