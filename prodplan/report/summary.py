"""The first thing that a reader sees, and the small print that goes with it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from prodplan.report.table import Table


class Tone(StrEnum):
    GOOD = "good"
    CAUTION = "caution"
    BAD = "bad"


@dataclass(frozen=True, eq=False)
class Summary:
    title: str
    scope: str
    tone: Tone
    verdict: str
    findings: Sequence[str]
    actions: Sequence[str] = ()
    never_cut: Collection[str] = ()  # those of the actions that even a small screen shows whole
    headlines: Mapping[str, str] = field(default_factory=dict)  # a few figures by name, for large type
    tables: Sequence[Table] = ()
    at_a_glance: Sequence[Table] = ()  # narrow enough for a terminal, with the columns that matter most first
    alerts: Sequence[str] = ()  # why the result may be wrong: shown first, and never cut
    warnings: Sequence[str] = ()
    assumptions: Sequence[str] = ()
