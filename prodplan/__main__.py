"""`python -m prodplan`, for where the `prodplan` command is not on the PATH."""

from prodplan.cli import main

if __name__ == "__main__":
    main()
