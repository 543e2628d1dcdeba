"""Where the tables are, and what their sheets and columns are called."""

import pytest

from prodplan.workbook import spelling, vocabulary
from prodplan.workbook.layout import LAYOUTS
from prodplan.workbook.reader import read_plant
from tests.workbook.books import (
    Formula,
    Merged,
    add_column,
    demand_as_list,
    essence,
    refused,
    rename,
    rewrite_members,
    save_xlsx,
)


def test_titles_and_a_table_that_starts_at_c5(book, reads_as_clean):
    for name, rows in book.items():
        above = [[Merged(f"{name} of the plant", columns=4)], [name], ["Updated", "14 October"], []]
        book[name] = above + [[None, None, *row] for row in rows]
    assert "Parts: rows above the header were skipped: 1, 2 and 3" in reads_as_clean(book)


def test_faults_name_the_real_cell_of_a_table_that_starts_at_c5(book, only_fault):
    book["Demand"][2][2] = "soon"
    book["Demand"] = [[]] * 4 + [[None, None, *row] for row in book["Demand"]]
    assert only_fault(book).startswith('Demand!E7: quantity must be a number, not "soon"')


def test_blank_rows_notes_and_repeated_headers_within_a_table(book, reads_as_clean):
    for rows in book.values():
        rows.insert(2, [" "])
        rows += [[], ["Source: sales"]]
    book["Routing"].insert(4, book["Routing"][0])
    book["Demand"].insert(1, ["Gearbox parts"])
    book["Parts"].insert(1, [None, None, "(money)", "(pcs)"])
    notices = reads_as_clean(book)
    assert "Routing: repeated headers were skipped: 5" in notices
    assert "Demand: rows with only a note were skipped: 2 and 8" in notices


def test_a_machine_with_no_figures_is_not_a_note(book, read):
    book["Machines"].append(["Saw"])
    book["Settings"].append(["hours_per_day", 8])
    assert read(book).machines[-1].machine == "Saw"


def test_extra_columns_and_sheets(book, reads_as_clean):
    add_column(book["Parts"], "Supplier", "Acme", Formula("=1/0", "#DIV/0!"))
    add_column(book["Parts"], "Unit cost 2025", 11, 12, 13)
    add_column(book["Demand"], "Buyer", "north", "south")
    add_column(book["Demand"], "Sold last season", 7, 8, 9)
    add_column(book["Demand"], "Unit price", 17, 18, 19)
    extra = {
        "Read me": [["Hello"]],
        "Demand (old)": [["part", "Jan"]],
        "Parameters": [["x", 1]],
        "Scenarios": [],
    }
    notices = reads_as_clean(extra | book)
    for skipped in ("Supplier", "Unit cost 2025", "Buyer", "Sold last season", "Demand (old)", "Parameters"):
        assert f'"{skipped}"' in notices


@pytest.mark.parametrize(
    ("column", "row"), [("XFD", 1048576), ("A", 1048576), ("XFD", 20), ("B", 900000), ("H", 20)]
)
@pytest.mark.parametrize("content", ['t="str"><v>x</v>', "><v>7</v>"])
def test_a_stray_cell(column, row, content, book, clean, tmp_path):
    stray = f'<row r="{row}"><c r="{column}{row}" {content}</c></row></sheetData>'.encode()
    path = rewrite_members(
        save_xlsx(book, tmp_path / "plant.xlsx"), lambda _, xml: xml.replace(b"</sheetData>", stray)
    )
    assert essence(read_plant(path)) == clean


def test_a_stray_figure_beside_the_data(book, reads_as_clean):
    book["Demand"][1] += [None, 7]
    assert "Demand: columns without a header were not used: G" in reads_as_clean(book)


@pytest.mark.parametrize(
    "respell",
    [str.upper, lambda name: name.replace("_", " ").title(), lambda name: f" {name.replace('_', '')} "],
)
def test_names_in_any_case_or_spacing(respell, book, reads_as_clean):
    book = {respell(name): [list(map(respell, rows[0])), *rows[1:]] for name, rows in book.items()}
    assert reads_as_clean(book) == ""


@pytest.mark.parametrize(
    ("sheets", "parts", "machines", "routing"),
    [
        (
            ["Items", "Work centres", "Routings", "Forecast"],
            ["SKU", "Name", "UNIT COST ($)", "On hand [pcs]"],
            ["Work centre", "Regular hours (h/month)", "Utilisation %", "Hours/day", "Saturday limit, h"],
            ["Item", "Work Center", "Cycle time (h)"],
        ),
        (
            ["Peças", "Máquinas", "Roteiro", "Demanda"],
            ["Peça", "Descrição", "Custo unitário (R$)", "Estoque inicial"],
            ["Máquina", "Horas normais", "Utilização", "Horas por dia", "Limite de sábado"],
            ["Código", "Máquina", "Horas/peça"],
        ),
        (
            ["1. Piezas", "2. Máquinas", "3. Rutas", "Demanda 2027"],
            ["Artículo", "Descripción", "Costo unitario", "Inventario inicial"],
            ["Centro de trabajo", "Horas normales", "Utilización", "Horas al día", "Límite sábado"],
            ["Pieza", "Recurso", "Horas por\nunidad"],
        ),
    ],
)
def test_synonyms_and_units(sheets, parts, machines, routing, book, reads_as_clean):
    book["Parts"][0], book["Machines"][0], book["Routing"][0] = parts, machines, routing
    for old, new in zip(list(book), sheets, strict=False):
        book[new] = book.pop(old)
    reads_as_clean(book)


def test_no_clear_synonym_belongs_to_two_columns_of_a_sheet():
    for layout in LAYOUTS:
        clear = [
            spelling.keys(vocabulary.COLUMNS.get(name, "").partition("|")[0]) - {""}
            for name in layout.columns
        ]
        assert sum(map(len, clear)) == len(frozenset().union(*clear))


def test_a_line_number_headed_item_gives_way_to_the_code(book, reads_as_clean):
    book["Parts"] = [[number or "Item", *row] for number, row in enumerate(book["Parts"])]
    book["Parts"][0][1] = "SKU"
    reads_as_clean(book)


def test_a_cross_table_with_a_blank_corner(book, reads_as_clean):
    book["Demand"][0][0] = None
    assert "column A was read as part" in reads_as_clean(book)


def test_a_header_of_two_rows(book, reads_as_clean):
    book["Demand"][0][0] = None
    book["Demand"].insert(0, [Merged("Part", rows=2), Merged("Units", columns=4)])
    reads_as_clean(book)


@pytest.mark.parametrize(
    ("sheet", "title", "meant"),
    [
        ("Machines", "saturday_limt", "saturday_limit"),
        ("Machines", "Nigth cost", "night_cost"),
        ("Machines", "Sunday", "sunday_limit"),
        ("Machines", "overtime_limit", "saturday_limit"),
        ("Parts", "Saftey stock", "safety_stock"),
        ("Parts", "Agreed holding rate", "holding_rate"),
        ("Parts", "Estoque de seguransa", "safety_stock"),
        ("Routing", "extra_cots", "extra_cost"),
    ],
)
def test_a_header_that_is_nearly_ours(sheet, title, meant, book, only_fault):
    add_column(book[sheet], title, 8)
    message = only_fault(book)
    assert message.startswith(f"{sheet}!")
    assert f'1: "{title}" is nearly {meant}' in message


def test_a_misspelled_key_sheet_or_setting(book, tmp_path):
    book["Routing"][0][1] = "machne"
    book["Settings"].append(["discount_facter", 0.9])
    book["Machines by mnth"] = [["machine", "month"]]
    assert [fault.cells for fault in refused(save_xlsx(book, tmp_path / "plant.xlsx")).faults] == [
        ("Sheet Machines by mnth",),
        ("Routing!B1",),
        ("Settings!A4",),
    ]


def test_a_column_that_cannot_be_given_by_month(book, only_fault):
    add_column(book["Parts by month"], "unit_cost", 8)
    assert only_fault(book).startswith("Parts by month!D1: unit_cost cannot be given in Parts by month")


def test_a_column_given_twice(book, only_fault):
    add_column(book["Parts"], "Unit Cost", 8)
    assert only_fault(book).startswith("Parts!C1 and Parts!E1")


def test_two_sheets_for_one(book, only_fault):
    book["Demanda"], book["Demands"] = book["Demand"], book.pop("Demand")
    assert only_fault(book).startswith("Demanda and Demands: each of these could be the Demand sheet")


@pytest.mark.parametrize("sheet", ["Parts", "Machines", "Routing", "Demand"])
def test_a_missing_or_empty_sheet(sheet, book, only_fault):
    book[sheet] = []
    assert only_fault(book).startswith(f"{sheet}: the sheet has no header")
    del book[sheet]
    assert only_fault(book).startswith(f"There is no {sheet} sheet")


@pytest.mark.parametrize(
    ("sheet", "column", "expected"),
    [
        ("Parts", 0, "no column part"),
        ("Routing", 1, "no column machine"),
        ("Routing", 2, "no column for the time"),
        ("Parts by month", 1, "no column month"),
        ("Settings", 1, "no column value"),
    ],
)
def test_a_missing_column(sheet, column, expected, book, only_fault):
    for row in book[sheet]:
        del row[column]
    assert expected in only_fault(book)


def test_no_parts(book, only_fault):
    del book["Parts"][1:]
    assert "there are no parts" in only_fault(book)


def test_a_row_without_its_part(book, only_fault):
    book["Routing"][3][0] = None
    assert only_fault(book).startswith("Routing!A4: this row has no part")


def test_merged_labels_count_for_each_row(book, reads_as_clean):
    book["Routing"][1][0], book["Routing"][2][0] = Merged("A-1", rows=2), None
    reads_as_clean(book)


@pytest.mark.parametrize(("shape", "covered"), [({"columns": 2}, (1, 2)), ({"rows": 2}, (2, 1))])
def test_merged_quantities_are_refused(shape, covered, book, only_fault):
    book["Demand"][1][1], book["Demand"][covered[0]][covered[1]] = Merged(100, **shape), None
    assert only_fault(book).startswith("Demand!B2: one figure is merged")


def test_hidden_rows_and_columns_are_included(book, reads_as_clean):
    def hide(file):
        file.get_worksheet_by_name("Demand").set_row(2, options={"hidden": True})
        file.get_worksheet_by_name("Demand").set_column("C:D", options={"hidden": True})

    notices = reads_as_clean(book, touch=hide)
    assert "Demand: hidden rows were included: 3" in notices
    assert "Demand: hidden columns were included: C and D" in notices


@pytest.mark.parametrize(
    "label", ["Total", "TOTAL:", "Grand total", "Total geral", "Soma", "Total demand", None]
)
@pytest.mark.parametrize("as_formulas", [False, True])
def test_total_rows_and_columns(label, as_formulas, book, reads_as_clean):
    demand = book["Demand"]
    add_column(demand, label, *(sum(row[1:]) for row in demand[1:]))
    demand.append([label, *map(sum, zip(*(row[1:] for row in demand[1:]), strict=True))])
    book["Calendar"].append([label, 78])
    book["Parts"].append([label, None, None, 15])
    if as_formulas:
        demand[-1][1:] = [Formula(f"=SUM({letter}2:{letter}4)") for letter in "BCDEF"]
        for number in (2, 3, 4):
            demand[number - 1][-1] = Formula(f"=SUM(B{number}:E{number})")
    notices = reads_as_clean(book)
    assert "Demand: total rows were skipped: 5" in notices
    assert ("total columns were skipped" if label else "without a header were not used: F") in notices


def test_subtotals_in_a_list_and_a_stale_total(book, reads_as_clean):
    lines = book["Demand"] = demand_as_list(book["Demand"])
    lines.insert(9, ["B-2", "Total", 105])
    lines.insert(5, ["A-1 Total", None, 125])
    lines.append(["Total", None, 999])
    assert "total rows were skipped: 6, 11 and 16" in reads_as_clean(book)


def test_a_quarter_column_between_the_months(book, reads_as_clean):
    for row in book["Demand"]:
        row.insert(3, "Q4" if row[0] == "part" else row[1] + row[2])
    assert 'total columns were skipped: "Q4"' in reads_as_clean(book)


@pytest.mark.parametrize("name", ["Total", "Total Care 500"])
@pytest.mark.parametrize("routed", [True, False])
def test_a_part_really_named_total(name, routed, book, read):
    rename(book, "C-3", name)
    if routed:
        book["Demand"][3][1:] = [50, 80, 30, 70]  # the sum of the rows above, by chance
    else:
        book["Routing"].pop()
    plant = read(book)
    assert plant.parts[2].part == name
    assert plant.demand[name] == tuple(book["Demand"][3][1:])


def test_a_part_named_total_above_a_total_row(book, read):
    rename(book, "B-2", "Total")
    book["Demand"].append(["Total", 1284, 150, 110, 160])
    assert read(book).demand["Total"] == (10, 20, 30, 45)


def test_figures_without_a_part_or_a_header_are_not_taken_for_totals(book, tmp_path):
    book["Demand"][0][4] = None
    book["Demand"].append([None, 1, 2, 3])
    faults = refused(save_xlsx(book, tmp_path / "plant.xlsx")).faults
    assert [fault.cells for fault in faults] == [("Demand!E2",), ("Demand!A5",)]


def test_a_bare_total_of_numbers_with_thousands_separators(book, reads_as_clean):
    book["Parts"][1][2], book["Demand"][3][1] = "13,75", "1.234"
    book["Demand"].append([None, "1.284", 150, 110, 160])
    assert "total rows were skipped: 5" in reads_as_clean(book)


def test_a_label_and_its_value_above_the_header(book, reads_as_clean):
    book["Demand"][0][0] = "Item"
    book["Demand"].insert(0, ["Product:", "Gearboxes"])
    reads_as_clean(book)


@pytest.mark.parametrize("title", ["Stock min", "Estoque (mínimo)"])
def test_a_minimum_stock_is_not_the_opening_stock(title, book, read):
    book["Parts"][0][3] = title
    assert read(book).parts[0].opening_stock is None


def test_a_sheet_about_scenarios_is_no_misspelling(book, reads_as_clean):
    reads_as_clean(book | {"Scenario notes": [["to discuss"]]})


def test_a_sum_under_any_label_is_a_total_unless_it_is_a_real_part(book, reads_as_clean):
    book["Parts"].append(["All parts", None, None, Formula("=SUM(D2:D4)", 15)])
    book["Demand"].append(["All parts", Formula("=SUM(B2:B4)", 1284)])
    book["Demand"][3][2] = Formula("=SUM(C2:C3)-10", 70)
    assert "Demand: total rows were skipped: 5." in reads_as_clean(book)


def test_a_list_whose_month_column_is_unknown_is_not_one_long_period(book, only_fault):
    book["Demand"] = [["part", "Promised for", "Qty"], ["A-1", "2027-01", 5], ["B-2", "2027-02", 7]]
    assert "no column month" in only_fault(book)


def test_footnotes_and_captions_right_below_a_table(book, reads_as_clean):
    for name in ("Parts", "Demand"):
        book[name] += [["* estimated"], ["Updated:", "14 October"]]
    assert "Parts: rows with only a note were skipped: 5 and 6." in reads_as_clean(book)


def test_a_row_of_routing_pasted_twice_gets_a_notice(book, read):
    book["Routing"].append(book["Routing"][1])
    assert "Routing!A6 repeats Routing!A2" in " ".join(read(book).notices)


def test_a_time_that_cannot_be_read_is_not_missing_as_well(book, only_fault):
    book["Routing"][0].append("minutes_per_unit")
    book["Routing"][1][2:] = [None, "30 sec"]
    assert only_fault(book).startswith("Routing!D2:")
