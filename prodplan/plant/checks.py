"""Checks across rows and sheets, which no single field can make."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from operator import attrgetter

from prodplan.plant.faults import SHOWN_OF_A_KIND, Address, Fault, offer, quoted, some_of
from prodplan.plant.fields import SETUP_COLUMNS, TIME_COLUMNS
from prodplan.plant.figure_checks import figure_faults
from prodplan.plant.limits import hold_plant_to_limits
from prodplan.plant.period_labels import stated_length
from prodplan.plant.scenario import NARROWED_BY, Scenario
from prodplan.plant.tables import PlantTables

# The columns that tell the rows of a table apart.
KEYS = {
    "parts": ("part",),
    "machines": ("machine",),
    "parts_by_month": ("part", "month"),
    "machines_by_month": ("machine", "month"),
    "calendar": ("month",),
}
REFERENCES = {"routing": ("part", "machine"), "components": ("part", "component")} | {
    table: key for table, key in KEYS.items() if table not in ("parts", "machines")
}
LISTED_IN = {"part": "Parts", "component": "Parts", "machine": "Machines", "month": "Demand"}
MEND, ROW_MEND = "Correct it, or add it there.", "Correct it, add it there, or delete this row."
MERGE = "Put the figures of both together in one row."
_MENDS_FOR_REPEATS = {
    "parts": "Put both in one row with their stock added up, or tell them apart with a column named plant.",
    "machines": "Give each its own name, or add up their hours in one row.",
}
NO_TIME = "no time"


def plant_faults(plant: PlantTables) -> list[Fault]:
    """Every fault of a plant whose fields are each valid. One past the size limits is refused at once."""
    hold_plant_to_limits(len(plant.parts), len(plant.machines), len(plant.months))
    names = _Names(plant, ROW_MEND)
    faults = [*_repeated_rows(plant), *_unknown_names(plant, names), *_demand_lengths(plant)]
    faults += [*_times(plant), *_setup_times(plant)]
    return [*faults, *figure_faults(plant), *scenario_faults(plant, plant.scenarios, ROW_MEND)]


def scenario_faults(plant: PlantTables, scenarios: Sequence[Scenario], mend: str = MEND) -> list[Fault]:
    """What keeps the scenarios from being applied to the plant."""
    if not scenarios:
        return []
    names = _Names(plant, mend)
    faults = []
    for number, scenario in enumerate(scenarios):
        for step, change in enumerate(scenario.changes):
            address = ("scenarios", number, "changes", step)
            if change.field not in NARROWED_BY:
                message = f"{quoted(change.field)} is not a figure that a scenario can change."
                message += offer(change.field, NARROWED_BY)
                faults.append(Fault("unknown field", message, ((*address, "field"),)))
                continue
            for column in ("machine", "part", "month"):
                name = getattr(change, column)
                if name is not None and column not in NARROWED_BY[change.field]:
                    message = f"{_not_narrowed(change.field, column)} Leave it out."
                    faults.append(Fault("wrongly narrowed", message, ((*address, column),)))
                elif name is not None and name not in names.known[column]:
                    faults.append(names.unknown(column, name, (*address, column)))
            if (problem := change.range_problem()) is not None:
                faults.append(Fault("out of range", problem, ((*address, "set"),)))
    return faults


def _not_narrowed(field: str, column: str) -> str:
    if column == "month":
        return f"{field} is the same in every month, so it cannot be narrowed to a month."
    owner = NARROWED_BY[field][0]
    whose = "the whole plant" if owner == "month" else f"a {owner}"
    return f"{field} belongs to {whose}, so it cannot be narrowed to a {column}."


def repeats(keys: Sequence[Hashable]) -> Iterator[tuple[int, int]]:
    """For each key that was seen before, its first position and this one."""
    if len(set(keys)) == len(keys):
        return
    first_at: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        if first_at.setdefault(key, position) != position:
            yield first_at[key], position


class _Names:
    def __init__(self, plant: PlantTables, mend: str) -> None:
        self._mend = mend
        self.known: dict[str, Collection[str]] = {
            "part": dict.fromkeys(row.part for row in plant.parts),
            "machine": dict.fromkeys(row.machine for row in plant.machines),
            "month": dict.fromkeys(plant.months),
        }
        self.known["component"] = self.known["part"]
        self._offers_left = dict.fromkeys(self.known, SHOWN_OF_A_KIND)

    def unknown(self, column: str, name: str, address: Address) -> Fault:
        message = f"{column} {quoted(name)} is not in {LISTED_IN[column]}. {self._mend}"
        # The search is slow on a large plant, so it is made only for the faults that will be shown.
        # One month is no misspelling of another.
        is_another_month = (
            column == "month" and stated_length(name) and not name.startswith(tuple(self.known[column]))
        )
        if self._offers_left[column] and not is_another_month:
            self._offers_left[column] -= 1
            message += offer(name, self.known[column])
        return Fault(f"unknown {column}", message, (address,))


def _repeated_rows(plant: PlantTables) -> Iterator[Fault]:
    for first, again in repeats(plant.months):
        message = f"month {quoted(plant.months[again])} is given twice. Give each month once."
        yield Fault("given twice", message, (("months", first), ("months", again)))
    for table, key in KEYS.items():
        rows = getattr(plant, table)
        for first, again in repeats(list(map(attrgetter(*key), rows))):
            what = ", ".join(f"{column} {quoted(getattr(rows[again], column))}" for column in key)
            addresses = ((table, first, key[0]), (table, again, key[0]))
            yield Fault(
                "given twice", f"{what} is given twice. {_MENDS_FOR_REPEATS.get(table, MERGE)}", addresses
            )


def _unknown_names(plant: PlantTables, names: _Names) -> Iterator[Fault]:
    for table, columns in REFERENCES.items():
        for column in columns:
            known = names.known[column]
            for index, name in enumerate(map(attrgetter(column), getattr(plant, table))):
                if name not in known and name is not None:
                    yield names.unknown(column, name, (table, index, column))
    for part in plant.demand:
        if part not in names.known["part"]:
            yield names.unknown("part", part, ("demand", part))


def _demand_lengths(plant: PlantTables) -> Iterator[Fault]:
    for part, quantities in plant.demand.items():
        if len(quantities) != len(plant.months):
            message = f"its length is {len(quantities)}, but that of months is {len(plant.months)}."
            yield Fault("wrong length", f"{message} Give a quantity for each month.", (("demand", part),))


def _times(plant: PlantTables) -> Iterator[Fault]:
    for index, times in enumerate(map(attrgetter(*TIME_COLUMNS), plant.routing)):
        row, given = plant.routing[index], len(times) - times.count(None)
        if given > 1:
            columns = [column for column in TIME_COLUMNS if getattr(row, column) is not None]
            message = f"the time is given as {some_of(columns)}. Keep one."
            yield Fault("two times", message, tuple(("routing", index, column) for column in columns))
        elif row.machine is None and any(times):
            message = (
                "there is a time but no machine. Name the machine, or clear the time if it is bought in."
            )
            yield Fault("time without a machine", message, (("routing", index, "machine"),))
        elif row.machine is not None and not (given or row.setup_hours or row.setup_minutes):
            message = (
                f"part {quoted(row.part)} has no time on {quoted(row.machine)}. Give the time for a unit."
            )
            yield Fault(NO_TIME, message, (("routing", index, "hours_per_unit"),))


def _setup_times(plant: PlantTables) -> Iterator[Fault]:
    for index, times in enumerate(map(attrgetter(*SETUP_COLUMNS), plant.routing)):
        if times == (None, None):
            continue
        if all(times):
            message = f"the set-up time is given as {some_of(SETUP_COLUMNS)}. Keep one."
            yield Fault("two times", message, tuple(("routing", index, column) for column in SETUP_COLUMNS))
        elif any(times) and plant.routing[index].machine is None:
            message = "there is a set-up time but no machine. Name the machine, or give a setup_cost instead."
            column = SETUP_COLUMNS[0 if times[0] else 1]
            yield Fault("time without a machine", message, (("routing", index, column),))
