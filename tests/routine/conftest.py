from tests.cli.conftest import files, run

__all__ = ["files", "run"]
