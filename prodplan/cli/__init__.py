"""The `prodplan` command. It ties reading, planning and reporting together, and holds no logic of theirs."""

from prodplan.cli.commands import app
from prodplan.cli.console import tolerate_any_text


def main() -> None:
    tolerate_any_text()
    app(prog_name="prodplan")
