"""Describes what a release promises. With the release's folder as PYTHONPATH, it writes the record:

    python tests/released/record.py

That is done once for each release. The record is never edited to make a test pass.
"""

import dataclasses
import enum
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

from pydantic import BaseModel

import prodplan
from prodplan import engine

FILES = Path(__file__).parent / "files"
WORKBOOKS = ("plant.xlsx", "dissertation.xlsx", "init.xlsx")
COMMANDS = ("", "plan", "whatif", "check", "init", "export-lp")


def names():
    """The parameters of each public function and method, and the members of each public class."""
    found = {}
    for module in (prodplan, engine):
        for name in module.__all__:
            thing, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = _described(thing)
            for member in found[path].get("members", ()):
                if inspect.isroutine(method := getattr(thing, member, None)):
                    found[f"{path}.{member}"] = _described(method)
    return found


def flags(help_text):
    options = help_text.partition("Options:")[2].partition("Commands:")[0]
    rows = re.findall(r"^  (-\S.*?)(?:  |$)", options, re.MULTILINE)
    return sorted(flag for row in rows for flag in re.findall(r"(?<![\w-])--?[a-z][a-z-]*", row))


def shop(demand, **part):
    return prodplan.Plant(
        months=["Jan", "Feb"],
        parts=[{"part": "Gear", "unit_cost": 100, "holding_cost": 1, **part}],
        machines=[{"machine": "Lathe", "regular_hours": 100, "saturday_limit": 20, "saturday_cost": 5}],
        routing=[{"part": "Gear", "machine": "Lathe", "hours_per_unit": 1}],
        demand={"Gear": demand},
    )


def plants():
    """One of each status."""
    return {
        "optimal": shop([60, 150]),
        "short": shop([100, 150]),
        "infeasible": shop([130, 0], min_production=130),
    }


def results():
    """The shape of each JSON document, and the attributes and frames of each result."""
    made = {status: prodplan.plan(plant) for status, plant in plants().items()}
    made["whatif"] = prodplan.whatif(shop([60, 150], holding_cost=9))
    return {
        name: {"json": sorted(_shape(result.to_dict())), "attributes": _attributes(result)}
        for name, result in made.items()
    }


def contents(workbook):
    plant = prodplan.read_plant(FILES / workbook)
    tables = json.loads(plant.model_dump_json(exclude_defaults=True))
    return {"tables": tables, "bound": prodplan.plan(plant, fractional=True).bound}


def _described(thing):
    if not inspect.isclass(thing):
        return {"parameters": _parameters(thing)}
    ours = [base for base in thing.__mro__ if base.__module__.startswith("prodplan")]
    members = {name for base in ours for name in vars(base)} - set(dir(BaseModel))
    described = {
        "members": sorted(name for name in members if not name.startswith("_")),
        "bases": [base.__name__ for base in thing.__mro__ if base.__module__ in ("builtins", "enum")],
    }
    if issubclass(thing, BaseModel):
        described["parameters"] = [
            [name, "KEYWORD_ONLY", "required" if field.is_required() else repr(field.get_default())]
            for name, field in thing.model_fields.items()
        ]
    elif issubclass(thing, enum.Enum):
        described["values"] = [member.value for member in thing]
    elif dataclasses.is_dataclass(thing) or thing is prodplan.PlantError:
        described["parameters"] = _parameters(thing)
    return described


def _parameters(function):
    return [
        [name, each.kind.name, "required" if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
    ]


def _shape(value, path=""):
    """Each path through a JSON document, with the kind of value at its end."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in _shape(each, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}: list"}.union(*(_shape(each, f"{path}[]") for each in value))
    return {f"{path}: {'null' if value is None else 'text' if isinstance(value, str) else 'number'}"}


def _attributes(result):
    """For a frame, the names of its index and its columns."""
    found = {}
    for name in dir(result):
        if not name.startswith("_"):
            value = getattr(result, name)
            found[name] = [*value.index.names, *value.columns] if hasattr(value, "columns") else []
    return found


def _help(command):
    arguments = [sys.executable, "-m", "prodplan", *command.split(), "--help"]
    return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout


if __name__ == "__main__":
    record = {
        "names": names(),
        "flags": {command: flags(_help(command)) for command in COMMANDS},
        "results": results(),
        "workbooks": {workbook: contents(workbook) for workbook in WORKBOOKS},
    }
    lines = [
        f"{json.dumps(kind)}: {{\n"
        + ",\n".join(f" {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
        + "\n}"
        for kind, entries in record.items()
    ]
    (FILES / "record.json").write_text("{" + ",\n".join(lines) + "}\n", encoding="utf-8")
