"""From a workbook to a Plant."""

from os import PathLike
from pathlib import Path
from typing import Any

from python_calamine import CalamineWorkbook

from prodplan.plant.model import Plant


def read_plant(path: str | PathLike[str]) -> Plant:
    """The plant in a workbook. Raises a `PlantError` that lists every fault."""
    tables: dict[str, Any] = {}
    with CalamineWorkbook.from_path(path) as book:
        for name in book.sheet_names:
            header, *rows = book.get_sheet_by_name(name).to_python()
            records = [{k: v for k, v in zip(header, row, strict=True) if v != ""} for row in rows]
            tables[name.lower().replace(" ", "_")] = records
            if name == "Demand":
                tables["months"] = header[1:]
    tables["demand"] = {row["part"]: [row.get(t, 0) for t in tables["months"]] for row in tables["demand"]}
    tables["settings"] = {row["setting"]: row["value"] for row in tables.get("settings", [])}
    scenarios: dict[str, list[Any]] = {}
    for row in tables.get("scenarios", []):
        scenarios.setdefault(row.pop("scenario"), []).append(row)
    tables["scenarios"] = [{"name": name, "changes": changes} for name, changes in scenarios.items()]
    return Plant(name=Path(path).stem, **tables)
