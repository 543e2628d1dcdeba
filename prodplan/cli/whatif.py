"""`prodplan whatif`."""

from typing import Annotated, Any

import typer

from prodplan.cli import flags
from prodplan.cli.console import Console
from prodplan.cli.exits import clear_failures
from prodplan.cli.inputs import Inputs

Texts = list[str] | None


def _repeatable(flag: str, value: str, meaning: str) -> Any:
    return typer.Option(flag, metavar=value, help=meaning)


def whatif(
    source: flags.Source,
    output: flags.Output = None,
    as_json: flags.AsJson = False,
    demand: flags.DemandFile = None,
    stock: flags.StockFile = None,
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
    fractional: flags.Fractional = False,
    effort: flags.EffortFlag = flags.Effort.NORMAL,
    time_limit: flags.TimeLimit = None,
    solver: flags.SolverFlag = flags.Solver.AUTO,
    debug: flags.Debug = False,
) -> None:
    """Compare the plan with scenarios, such as less overtime.

    F is demand, overtime_limit (each of the three tiers) or any figure that can be given by month.
    --set, --add and --scale make one scenario together. Flags with a value may be repeated. With no change
    given, the Scenarios sheet is run, or else a standard set of overtime limits.
    """
    with clear_failures(debug), Console(as_json) as console:
        inputs = Inputs(source, demand, stock)
        target = inputs.result_path(output, "whatif")
        plant = inputs.read(console, to_plan=True)
        from prodplan.cli.progress import ProgressLine
        from prodplan.cli.scenario_flags import scenarios_from_flags
        from prodplan.planning.study.scenarios import run_study
        from prodplan.report.document import study_document
        from prodplan.report.files import save_study
        from prodplan.report.study.content import StudyContent

        scenarios = scenarios_from_flags(
            plant,
            together={"set": set_to or [], "add": add or [], "scale": scale or []},
            sweeps={"set": sweep or [], "scale": sweep_scale or []},
            narrowing={"machine": machines or [], "part": parts or [], "month": months or []},
        )
        options = flags.plan_options(fractional, effort, time_limit, solver)
        study = run_study(plant, scenarios or None, watch=ProgressLine(console), **vars(options))
        console.progress("Writing the reports")
        content = StudyContent(study)
        saved = save_study(content, target, schedules=schedules)
        console.show_result(content.summary, target, saved)
        if as_json:
            console.print_json(study_document(study))
