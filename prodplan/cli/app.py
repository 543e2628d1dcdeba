"""Gathers the commands. Each imports what it needs as it runs, so that `--help` is immediate."""

from typing import Annotated

import typer

from prodplan import __version__
from prodplan.cli.check import check
from prodplan.cli.export_lp import export_lp
from prodplan.cli.init import init
from prodplan.cli.open import open_page
from prodplan.cli.plan import plan
from prodplan.cli.review import review
from prodplan.cli.roll import roll
from prodplan.cli.whatif import whatif

app = typer.Typer(
    help="Plan production from an Excel workbook. Start with: prodplan init, then: prodplan plan plant.xlsx",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for command in (init, check, plan, whatif, review, roll, export_lp):
    app.command()(command)
app.command("open")(open_page)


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
