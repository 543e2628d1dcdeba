"""Reads Parts, which an export may give with a row for each plant or warehouse, and changes its stock."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from prodplan.plant.faults import quoted
from prodplan.plant.fields import Part, Settings
from prodplan.workbook.findings import Findings
from prodplan.workbook.rows.columns import ColumnReader, Context, Rows
from prodplan.workbook.tables.table import InputTable
from prodplan.workbook.values.units import unit_in

_ADDED_UP = ("opening_stock", "receipts", "total_required", "firm_demand")
# These add up too, but an export by warehouse may just repeat the part's one figure.
_TARGETS = ("safety_stock", "closing_stock", "max_stock")
LONGEST_BARE_LEAD_TIME = {"week": 12, "day": 90}  # and 3 for months


def read_parts(table: InputTable, context: Context) -> Rows:
    reader = ColumnReader(table, context)
    columns = reader.columns()
    if "price_unit" in table.qualifiers:
        _divide_by_price_unit(reader, columns)
    if "yield" in table.qualifiers:
        _take_yield(reader, columns)
    if table.columns.get("lead_time") in table.guessed:
        _suspect_days(reader, columns["lead_time"])
    rows = reader.as_rows(columns, table.rows)
    sites = [column for column in table.spare if table.is_site(column)]
    return _merged(rows, sites, context.findings) if sites else rows


def read_stock(table: InputTable, context: Context) -> dict[str, float]:
    """What is on hand of each part of the plant."""
    reader, parts = ColumnReader(table, context), context.names["part"]
    named = reader.column("part")
    if unknown := [part for part in dict.fromkeys(named) if part is not None and part not in parts]:
        context.findings.notice(f"{table.name}: parts that the plant lacks were skipped", *unknown)
    known = [(row, part) for row, part in zip(table.rows, named, strict=True) if part and part in parts]
    table.rows = [row for row, _ in known]
    stock = dict.fromkeys(parts, 0.0)
    for (_, part), quantity in zip(known, reader.column("opening_stock"), strict=True):
        stock[part] += quantity or 0.0
    if not known:
        message = (
            "none of the plant's parts is in this file, so all were planned with no stock. Check the codes."
        )
        context.findings.alert(table.header_cell(table.key_column), message)
    return stock


def with_opening_stock(
    rows: Rows, settings: Settings, on_hand: Mapping[str, float], past_due: Mapping[str, float]
) -> Rows:
    """`on_hand` replaces the parts' opening stock, and what is past due is taken off it."""

    def changed(row: Part) -> Part:
        if row.part not in on_hand and row.part not in past_due:
            return row
        given = settings.opening_stock if row.opening_stock is None else row.opening_stock
        stock = on_hand.get(row.part, given or 0.0) - past_due.get(row.part, 0.0)
        return row.model_copy(update={"opening_stock": stock})

    return replace(rows, values=tuple(map(changed, rows.values))) if on_hand or past_due else rows


def _divide_by_price_unit(reader: ColumnReader, columns: dict[str, list[Any]]) -> None:
    table = reader.table
    if "unit_cost" not in columns:
        table.spare.append(table.qualifiers.pop("price_unit"))
        return
    sizes = reader.figures(table.qualifiers["price_unit"], "base_quantity", zero_is_blank=True)
    pairs = zip(columns["unit_cost"], sizes, strict=True)
    columns["unit_cost"] = [cost and cost / (size or 1) for cost, size in pairs]
    title = quoted(table.title(table.qualifiers["price_unit"]))
    reader.findings.notice(f"{table.name}: unit_cost was divided by {title}")


def _take_yield(reader: ColumnReader, columns: dict[str, list[Any]]) -> None:
    table = reader.table
    if "scrap_rate" in columns:
        table.spare.append(table.qualifiers.pop("yield"))
        return
    shares = reader.figures(table.qualifiers["yield"], "utilization", "%", zero_is_blank=True)
    columns["scrap_rate"] = [share and 1 - share for share in shares]
    title = quoted(table.title(table.qualifiers["yield"]))
    reader.findings.notice(f"{table.name}: scrap_rate was taken as what {title} lacks of 100%")


def _suspect_days(reader: ColumnReader, lead_times: Sequence[float | None]) -> None:
    """ERP systems count lead times in days, and their headers seldom say so."""
    table, period = reader.table, reader.context.period or "period"
    column = table.columns["lead_time"]
    unit, longest = unit_in(table.title_with_unit(column)), max(filter(None, lead_times), default=0)
    if longest > LONGEST_BARE_LEAD_TIME.get(period, 3) and not (unit.span or unit.per):
        message = (
            f"a lead time of {longest:g} looks like days, which are not guessed into {period}s. "
            f"Give whole {period}s in a column named lead_time."
        )
        reader.findings.fault("wrong unit", message, table.header_cell(column))


def _merged(rows: Rows, sites: Sequence[int], findings: Findings) -> Rows:
    """One row for each part. Rows for the same site stay apart, for the checks to find."""
    table = rows.table
    groups: dict[object, list[int]] = defaultdict(list)
    seen = set()
    for at, (row, origin) in enumerate(zip(rows.values, rows.origins, strict=True)):
        key = (row.part, *(table.sheet.rows[origin][column] for column in sites))
        groups[at if key in seen else row.part].append(at)
        seen.add(key)
    values = tuple(_one_row(rows, group, findings) for group in groups.values())
    return Rows(values, table, [rows.origins[group[0]] for group in groups.values()])


def _one_row(rows: Rows, group: list[int], findings: Findings) -> Part:
    first, *others = (rows.values[at] for at in group)
    if not others:
        return first
    table, merged = rows.table, {}
    findings.notice(
        f"{table.name}: the rows of a part for several sites became one, with their stock added up",
        first.part,
    )
    for name in first.model_fields_set.union(*(row.model_fields_set for row in others)):
        given = [value for row in (first, *others) if (value := getattr(row, name)) is not None]
        differ = len(set(given)) > 1
        merged[name] = sum(given) if name in _ADDED_UP or (name in _TARGETS and differ) else given[0]
        place = rows.cell_name(group[1], name)
        if name in _TARGETS and not differ and len(given) > 1 and given[0]:
            message = f"a part has the same {name} at several sites, and it was counted once."
            findings.alert(place, f"{message} If each site needs its own, give their sum in one of the rows.")
        elif differ and name not in (*_ADDED_UP, *_TARGETS, "description"):
            message = f"a part's {name} differs between its sites, and that of its first row was used."
            findings.alert(place, f"{message} Give the one that counts, and clear the others.")
    return first.model_copy(update=merged)
