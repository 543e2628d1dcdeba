from prodplan.report.summary import Summary, Tone
from prodplan.report.table import Kind, Table, Words, numbers
from prodplan.report.terminal import summary_lines, table_lines
from tests.report.examples import awkward_plant, summary_of


def test_columns_line_up_whatever_the_script():
    table = Table("", [Words("Part", ["歯車", "Pec\u0327a"]), numbers("Units", [1200, 0], Kind.QUANTITY)])
    assert list(table_lines(table, 80)) == ["  Part  Units", "  歯車  1,200", "  Pec\u0327a      –"]


def test_columns_that_do_not_fit_go_on_below():
    table = Table(
        "", [Words("Part", ["Gear"]), *(numbers(month, [5], Kind.QUANTITY) for month in ("Jan", "Feb"))]
    )
    assert list(table_lines(table, 14)) == ["  Part  Jan", "  Gear    5", "", "  Part  Feb", "  Gear    5"]


def test_users_text_cannot_steer_the_terminal():
    text = "".join(summary_lines(summary_of(awkward_plant()), 200, None))
    assert text.isprintable()
    assert r"</script>\x02" in text


def test_a_long_name_keeps_its_end():
    table = Table("", [Words("Scenario", ["Half the nights, more Saturdays and a third shift (no plan)"])])
    assert list(table_lines(table, 80))[1] == "  Half the nights, more Saturdays… (no plan)"


def test_a_small_screen_loses_later_tables_and_lesser_advice_but_never_the_cure():
    cure = "Find " + ", ".join(f"{hours} h" for hours in range(60))
    tables = [Table("", [Words(header, ["row"] * 5)]) for header in ("First", "Second")]
    actions = ["One.", "Two.", "Three.", "Four.", cure]
    summary = Summary("", "", Tone.BAD, "", [], actions, never_cut=[cure], at_a_glance=tables)
    lines = summary_lines(summary, 80, 17)
    text = " ".join(" ".join(lines).split())
    assert len(lines) <= 17
    assert "First" in text and "Second" not in text
    assert cure in text and "Four." not in text


def test_minor_columns_give_way_before_a_table_is_split():
    columns = [Words("Name", ["Gear"]), Words("Minor", ["x" * 20], minor=True), Words("Result", ["y" * 20])]
    summary = Summary("", "", Tone.GOOD, "", [], at_a_glance=[Table("", columns)])
    assert summary_lines(summary, 60, 30)[1].split() == ["Name", "Minor", "Result"]
    assert summary_lines(summary, 40, 30)[1].split() == ["Name", "Result"]
