"""`prodplan whatif`."""

from typing import Annotated, Any

import typer

from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.flags import AsJson, Debug, Fractional, Output, Source
from prodplan.report.saving import result_path

Texts = list[str] | None


def _repeatable(flag: str, value: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=value, help=meaning)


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
        from prodplan.cli.scenario_flags import scenarios_from_flags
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
            narrowing={"machine": machines or [], "part": parts or [], "month": months or []},
        )
        study = run_study(plant, scenarios or None, fractional=fractional, progress=console.progress)
        console.progress("Writing the reports")
        content = StudyContent(study)
        saved = save_study(content, target, schedules=schedules)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(study_document(study))
