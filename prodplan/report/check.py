"""What was understood from a workbook, before any planning."""

from collections.abc import Iterator

import numpy as np

from prodplan.planning.model.terms import Terms
from prodplan.plant import plausibility
from prodplan.plant.faults import quoted, some_of
from prodplan.plant.figures import Figures
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Column, Kind, Numbers, Table, Words, pick
from prodplan.report.warnings import figure_alerts, figure_notices
from prodplan.report.wording import count, figure, scope


def check_summary(plant: Plant) -> Summary:
    figures = look_up(plant)
    # Only a doubt once there is a plan, but before it the likeliest slip of a month that was just added.
    unfilled = list(plausibility.empty_last_period(figures))
    alerts = [*figure_alerts(figures), *unfilled, *plausibility.scenario_alerts(plant.scenarios)]
    warnings = [notice for notice in figure_notices(Terms.of(figures)) if notice not in unfilled]
    if alerts:
        verdict = (
            f"The plant can be planned, but the plan may be wrong: settle {count(len(alerts), 'alert')} "
            "first."
        )
    else:
        verdict = f"No faults: the plant can be planned{', but read the warnings' if warnings else ''}."
    return Summary(
        title=f"Check: {figures.name}",
        scope=scope(figures),
        tone=Tone.CAUTION if alerts or warnings else Tone.GOOD,
        verdict=verdict,
        findings=list(_findings(plant, figures)),
        at_a_glance=[_load_table(figures)] if figures.machines else [],
        alerts=alerts,
        warnings=warnings,
    )


def _columns_taken(plant: Plant) -> Iterator[str]:
    by_sheet: dict[str, list[str]] = {}
    for sheet, header, name in plant.columns_taken:
        by_sheet.setdefault(sheet, []).append(name if header == name else f"{quoted(header)} as {name}")
    for sheet, columns in by_sheet.items():
        yield f"Read from {sheet}: {', '.join(columns)}."


def _findings(plant: Plant, figures: Figures) -> Iterator[str]:
    yield f"{count(len(figures.months), figures.period)}: {', '.join(figures.months)}."
    wanted, routes = int(figures.demand.any(axis=1).sum()), len(figures.routes.part)
    yield f"Demand: {figure(figures.demand.sum())} units of {count(wanted, 'part')}."
    yield f"Routing: {count(len(plant.routing), 'operation')} in {count(routes, 'route')}."
    optional = {
        "Components": len(plant.components),
        "Parts by month": len(plant.parts_by_month),
        "Machines by month": len(plant.machines_by_month),
        "Calendar": len(plant.calendar),
        "Settings": len(plant.settings.model_fields_set),
    }
    if given := [f"{sheet} ({count(rows, 'row')})" for sheet, rows in optional.items() if rows]:
        yield f"Also read: {', '.join(given)}."
    yield from _columns_taken(plant)
    if plant.scenarios:
        yield f"Scenarios: {some_of([scenario.name for scenario in plant.scenarios])}."
    if figures.is_money:
        yield "Costs are in money."
    else:
        yield "Plans will be ranked by a score, not in money: a holding or an overtime cost is not given."
    if figures.machines:
        yield (
            f"Rough load, with each {figures.period}'s need made in that {figures.period} on its quickest "
            "route:"
        )


def _load_table(figures: Figures) -> Table:
    load, regular = plausibility.rough_load(figures), figures.regular_hours
    with np.errstate(divide="ignore", invalid="ignore"):
        overall, monthly = load.sum(axis=1) / regular.sum(axis=1), load / regular
    peak = np.where(regular > 0, monthly, -1).argmax(axis=1)
    shares = [
        np.where(np.isfinite(share), share, np.nan)
        for share in (overall, monthly[np.arange(len(peak)), peak])
    ]
    columns: list[Column] = [
        Words("Machine", figures.machines),
        Numbers("Load h", load.sum(axis=1), Kind.HOURS),
        Numbers("Regular h", regular.sum(axis=1), Kind.HOURS),
        Numbers("Overtime h", figures.tier_limit.sum(axis=(0, 2)), Kind.HOURS),
        Numbers("Of regular", shares[0], Kind.LOAD),
        Numbers("At peak", shares[1], Kind.LOAD),
        Words("Peak in", pick(figures.months, peak)),
    ]
    return Table("Rough load", columns)
