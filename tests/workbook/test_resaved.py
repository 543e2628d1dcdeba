"""Random plants, saved in random mixes of the forms that planners use, must read as they were."""

import json
import random
from datetime import date
from functools import partial
from itertools import product

import numpy as np
import pytest

from prodplan.plant.fields import SHARES
from prodplan.plant.look_up import look_up
from prodplan.plant.model import Plant
from prodplan.plant.month_names import MONTH_NAMES
from prodplan.workbook import vocabulary
from prodplan.workbook.layout import DEMAND, LAYOUTS, PARTS, ROUTING
from prodplan.workbook.reader import read_plant
from prodplan.workbook.template import records_of
from tests.plants import random_plant
from tests.workbook.books import demand_as_list, save_csv, save_ods, save_xls, save_xlsx

MONTH_FORMS = (
    lambda day: day.strftime("%Y-%m"),
    lambda day: day.strftime("%m/%Y"),
    lambda day: day.strftime("%d/%m/%Y"),
    lambda day: day,
    lambda day: f"{MONTH_NAMES[day.month - 1].split()[0].title()} {day.year}",
    lambda day: f"{MONTH_NAMES[day.month - 1].split()[1][:3]}/{day.year % 100}",
)


class Planner:
    """Someone with habits of their own, who types a plant into a workbook."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.decimal, self.thousands = self.random.choice([".,", ",.", ", ", ". "])
        self.kind = self.random.choice(["xlsx", "xlsx", "xls", "ods", "csv"])

    def sometimes(self, share=0.4):
        return self.random.random() < share

    def save(self, plant, path):
        sheets = [self.sheet(plant, layout) for layout in LAYOUTS if records_of(plant, layout)]
        self.random.shuffle(sheets)
        csv = partial(
            save_csv, delimiter=self.random.choice(",;\t"), encoding=self.random.choice(["utf-8", "utf-16"])
        )
        return {"xlsx": save_xlsx, "xls": save_xls, "ods": save_ods, "csv": csv}[self.kind](
            dict(sheets), path
        )

    def sheet(self, plant, layout):
        records = records_of(plant, layout)
        header = list(dict.fromkeys(name for record in records for name in record))
        rows = [header, *([record.get(name) for name in header] for record in records)]
        if layout is DEMAND:
            rows = self.demand(rows)
        month_form = self.random.choice(MONTH_FORMS)
        header, *body = rows
        typed = [
            [self.month(name, month_form) if name in plant.months else self.title(name) for name in header]
        ]
        for row in body:
            typed.append([self.cell(name, cell, month_form) for name, cell in zip(header, row, strict=True)])
        return self.spelled(layout.title, vocabulary.SHEETS), self.laid_out(typed)

    def demand(self, rows):
        if self.sometimes():
            header, *lines = demand_as_list(rows)
            return [header, *self.random.sample(lines, len(lines))]
        if self.sometimes():
            rows = [[*rows[0], "Total"], *([*row, sum(row[1:])] for row in rows[1:])]
        if self.sometimes():
            rows.append(
                [self.random.choice(["Total", None]), *np.sum([row[1:] for row in rows[1:]], axis=0).tolist()]
            )
        return rows

    def spelled(self, name, synonyms):
        choices = [name, *synonyms.get(name, name).partition("|")[0].split(",")]
        choices = [choice for choice in choices if choice.strip() not in ("week", "semana")]
        name = self.random.choice([name, self.random.choice(choices).strip()])
        return self.random.choice([str, str.upper, str.title])(name.replace("_", self.random.choice("_ ")))

    def title(self, name):
        return self.spelled(name, vocabulary.COLUMNS) + (
            " (R$)" if name.endswith("cost") and self.sometimes() else ""
        )

    def month(self, label, form):
        return form(date.fromisoformat(f"{label}-01"))

    def cell(self, name, value, month_form):
        if name == "month":
            return self.month(value, month_form)
        if isinstance(value, bool):
            return self.random.choice(["no", "Não", "FALSE"])
        if isinstance(value, str):
            return (
                self.spelled(value, vocabulary.COLUMNS)
                if name == "setting"
                else value + " " * self.sometimes()
            )
        if value is None or (self.kind != "csv" and self.sometimes(0.7) and name != "value"):
            return value
        if value == 0 and self.sometimes():
            return "-"
        share = name in SHARES and self.sometimes()
        text = f"{value * 100:,.10g}%" if share else f"{value:,.12g}"
        return text.translate({ord("."): self.decimal, ord(","): self.thousands})

    def laid_out(self, rows):
        if self.sometimes():
            rows = [[*row, "to be agreed" if number else "Comments"] for number, row in enumerate(rows)]
        if self.sometimes():
            rows.insert(self.random.randint(1, len(rows)), [])
        if self.sometimes():
            rows += [[], ["Figures as agreed at the last sales meeting"]]
        if self.sometimes():
            rows = [["Production plan; first draft, not final"], [], *rows]
        margin = [None] * self.random.choice([0, 0, 2])
        return [margin + row for row in rows]


class Exporter(Planner):
    """An ERP system, which has names, units and shapes of its own."""

    def __init__(self, seed):
        super().__init__(seed)
        self.pads = self.sometimes()

    def sheet(self, plant, layout):
        records = records_of(plant, layout)
        header = list(dict.fromkeys(["part", *(name for record in records for name in record)]))
        rows = [header, *([record.get(name) for name in header] for record in records)]
        reshape = {DEMAND: self.orders, ROUTING: self.operations, PARTS: self.warehouses}.get(layout)
        if reshape is None:
            return super().sheet(plant, layout)
        header, *body = reshape(rows)
        month_form = self.random.choice(MONTH_FORMS[:2])
        typed = [
            [self.cell(name, cell, month_form) for name, cell in zip(header, row, strict=True)]
            for row in body
        ]
        return layout.title, self.laid_out([header, *typed])

    def code(self, part):
        return part.zfill(18) if self.pads and part else part

    def orders(self, rows):
        _, *lines = demand_as_list(rows)
        shape = self.random.choice(["lines", "years", "plants"])
        if shape == "plants":
            halves = (
                [self.code(part), plant, *(q / 2 for q in row)] for part, *row in rows[1:] for plant in "NS"
            )
            return [["Material", "Plant", *rows[0][1:]], *halves]
        if shape == "years":
            body = [[self.code(part), int(month[:4]), int(month[5:]), q / 1000] for part, month, q in lines]
            return [["Product", "Year", "Month", "Qty (1000 pcs)"], *self.random.sample(body, len(body))]
        body = []
        for part, month, quantity in lines:
            due, gone = f"{month}-{self.random.randint(1, 28):02}", self.random.choice([0, 7])
            body.append(["10", "2026-01-05", self.code(part), due, quantity + gone + 2, gone, "Open"])
            body.append(["20", "2026-01-05", self.code(part), due, -2, 0, "Open"])
            if self.sometimes():
                body.append(["30", "2026-01-05", self.code(part), due, 99, 0, "Cancelled"])
        header = ["Item", "Date", "Material", "Delivery Date", "Order Qty", "Delivered Qty", "Status"]
        return [header, *self.random.sample(body, len(body))]

    def operations(self, rows):
        header, *body = rows
        at = header.index("hours_per_unit")
        header[at], factor = self.random.choice([("Machine time (min)", 60), ("Run time (h/100 pcs)", 100)])
        for row in body:
            row[0], row[at] = self.code(row[0]), row[at] and row[at] * factor
        if self.sometimes():
            names = [(row[0], row[header.index("route")] if "route" in header else None) for row in body]
            for row, name, above in zip(body[1:], names[1:], names, strict=False):
                row[0] = None if name == above else row[0]
        return [header, *body]

    def warehouses(self, rows):
        header, *body = rows
        if "opening_stock" not in header:
            return rows
        at, split = header.index("opening_stock"), []
        for row in body:
            split.append([*row[:at], row[at] and row[at] - 3, *row[at + 1 :], "Main"])
            if row[at]:
                split.append(
                    [row[0], *(3 if name == "opening_stock" else None for name in header[1:]), "Annex"]
                )
        header[at] = "Qty on hand"
        return [[*header, "Warehouse"], *split]


def numbered(plant):
    """With codes that are numbers, which can be padded with zeros."""
    return Plant(**json.loads(plant.model_dump_json(exclude_unset=True).replace('"part-', '"4700')))


def arrays(plant):
    figures = look_up(plant)
    names = {name: getattr(figures, name) for name in ("months", "parts", "machines", "discount_factor")}
    return {**figures.values, **names, **{f"routing.{name}": v for name, v in vars(figures.routing).items()}}


@pytest.mark.parametrize(
    ("habits", "seed"), [*product([Planner], range(60)), *product([Exporter], range(40))]
)
def test_a_resaved_plant_has_the_same_figures(habits, seed, tmp_path):
    plant = random_plant(seed, parts=8, months=(2, 4, 14)[seed % 3], rich=True)
    plant = numbered(plant) if habits is Exporter else plant
    read = read_plant(habits(seed).save(plant, tmp_path / "plant"))
    assert [alert for alert in read.alerts if "1 is the lowest" not in alert] == []
    found = arrays(read)
    for name, expected in arrays(plant).items():
        if isinstance(expected, tuple):
            assert found[name] == expected, name
        else:
            np.testing.assert_allclose(found[name], expected, rtol=1e-10, err_msg=name)
