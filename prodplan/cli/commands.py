"""The commands and their flags. Each imports what it needs as it runs, so that `--help` is immediate."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from prodplan import __version__
from prodplan.cli.console import Console
from prodplan.cli.exits import PLAN_EXITS, clear_failures
from prodplan.report.saving import MPS, WORKBOOK, check_new, check_target, result_path, save

app = typer.Typer(
    help="Plan production from an Excel workbook. Start with: prodplan init, then: prodplan plan plant.xlsx",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


class Blocks(StrEnum):
    AUTO = "auto"
    PARTS = "parts"
    MONTHS = "months"


def _repeatable(flag: str, value: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=value, help=meaning)


def _output(value: str, meaning: str) -> Any:
    return typer.Option("--output", "-o", metavar=value, help=meaning, readable=False)


Source = Annotated[
    Path,
    typer.Argument(metavar="PLANT", help="The plant's workbook, or a folder of CSV files.", readable=False),
]
Output = Annotated[
    Path | None,
    _output(
        "FILE.xlsx", "Where the workbook goes, with a page beside it. By default, into the reports folder."
    ),
]
AsJson = Annotated[
    bool, typer.Option("--json", help="Print the result as JSON, and all else on standard error.")
]
Fractional = Annotated[bool, typer.Option("--fractional", help="Allow fractions of a unit.")]
Debug = Annotated[bool, typer.Option("--debug", help="Show the traceback of a failure.")]
Texts = list[str] | None


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"prodplan {__version__}")
        raise typer.Exit


@app.callback()
def common_flags(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    pass


@app.command()
def plan(
    source: Source,
    output: Output = None,
    as_json: AsJson = False,
    fractional: Fractional = False,
    blocks: Annotated[
        Blocks, typer.Option(help="How the solver splits the problem. Each reaches the same cost.")
    ] = Blocks.AUTO,
    debug: Debug = False,
) -> None:
    """Find the best plan, and save it as a workbook and a page.

    Exits with 0 if everything fits, 3 if the plan is short, and 4 if firm production alone does not fit.
    """
    with clear_failures(debug), Console(as_json) as console:
        target = result_path(source, output, "plan")
        console.progress(f"Reading {source}")
        from prodplan.planning.planner import plan_plant
        from prodplan.report.document import plan_document
        from prodplan.report.files import save_plan
        from prodplan.report.plan.content import PlanContent
        from prodplan.workbook.reader import read_plant

        outcome = plan_plant(
            read_plant(source), fractional=fractional, blocks=blocks.value, progress=console.progress
        )
        console.progress("Writing the reports")
        content = PlanContent(outcome)
        saved = save_plan(content, target)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(plan_document(outcome))
    raise typer.Exit(PLAN_EXITS[outcome.status])


@app.command()
def whatif(
    source: Source,
    output: Output = None,
    as_json: AsJson = False,
    fractional: Fractional = False,
    set_to: Annotated[Texts, _repeatable("--set", "F=V", "Set a figure, as in sunday_limit=0.")] = None,
    add: Annotated[Texts, _repeatable("--add", "F=V", "Add to a figure, as in saturday_limit=16.")] = None,
    scale: Annotated[Texts, _repeatable("--scale", "F=V", "Multiply a figure, as in demand=1.1.")] = None,
    sweep: Annotated[Texts, _repeatable("--sweep", "F=V1,V2", "A scenario for each value.")] = None,
    sweep_scale: Annotated[
        Texts, _repeatable("--sweep-scale", "F=V1,V2", "A scenario for each factor.")
    ] = None,
    machines: Annotated[Texts, _repeatable("--machine", "NAME", "Change only this machine.")] = None,
    parts: Annotated[Texts, _repeatable("--part", "CODE", "Change only this part.")] = None,
    months: Annotated[Texts, _repeatable("--month", "MONTH", "Change only this month.")] = None,
    schedules: Annotated[
        bool, typer.Option("--schedules", help="Add each scenario's full schedule to the workbook.")
    ] = False,
    debug: Debug = False,
) -> None:
    """Compare the plan with scenarios, such as less overtime.

    F is demand, overtime_limit (each of the three tiers) or any figure that can be given by month.
    --set, --add and --scale make one scenario together. Flags with a value may be repeated. With no change
    given, the Scenarios sheet is run, or else a standard set of overtime limits.
    """
    with clear_failures(debug), Console(as_json) as console:
        target = result_path(source, output, "whatif")
        console.progress(f"Reading {source}")
        from prodplan.cli.scenario_flags import Narrowing, scenarios_from_flags
        from prodplan.planning.study.scenarios import run_study
        from prodplan.report.document import study_document
        from prodplan.report.files import save_study
        from prodplan.report.study.content import StudyContent
        from prodplan.workbook.reader import read_plant

        plant = read_plant(source)
        scenarios = scenarios_from_flags(
            plant,
            together={"set": set_to or [], "add": add or [], "scale": scale or []},
            sweeps={"set": sweep or [], "scale": sweep_scale or []},
            narrowing=Narrowing(machines or [], parts or [], months or []),
        )
        study = run_study(plant, scenarios or None, fractional=fractional, progress=console.progress)
        console.progress("Writing the reports")
        content = StudyContent(study)
        saved = save_study(content, target, schedules=schedules)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(study_document(study))


@app.command()
def check(source: Source, debug: Debug = False) -> None:
    """Read a plant and show what was understood, without planning."""
    with clear_failures(debug), Console() as console:
        console.progress(f"Reading {source}")
        from prodplan.report.check import check_summary
        from prodplan.workbook.reader import read_plant

        console.show_in_full(check_summary(read_plant(source)))


@app.command()
def init(
    target: Annotated[
        Path, typer.Argument(metavar="[FILE.xlsx]", help="The workbook to create.", readable=False)
    ] = Path("plant.xlsx"),
    debug: Debug = False,
) -> None:
    """Write an example workbook to start from."""
    with clear_failures(debug), Console() as console:
        check_new(target, WORKBOOK)
        from prodplan.workbook.template import write_example

        console.show_saved(target, save(target, {WORKBOOK: write_example}))
        name = f'"{target}"' if " " in str(target) else target
        console.say(f"Put your own figures in it, or plan it as it is: prodplan plan {name}")


@app.command()
def export_lp(
    source: Source,
    target: Annotated[Path, _output("FILE.mps", "The file to write.")],
    debug: Debug = False,
) -> None:
    """Write the plant's linear program as MPS, for another solver."""
    with clear_failures(debug), Console() as console:
        check_target(target, MPS, source)
        console.progress(f"Reading {source}")
        from prodplan.report.mps import write_mps
        from prodplan.workbook.reader import read_plant

        plant = read_plant(source)

        def write(draft: Path) -> None:
            with draft.open("w", encoding="utf-8", newline="\n") as file:
                write_mps(plant, file)

        console.show_saved(target, save(target, {MPS: write}))
