"""The picture of the solvers' times."""

from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter

MARKS = ("o", "#0b5394"), ("s", "#b45f06"), ("^", "#666666"), ("D", "#38761d")


def draw(seconds: dict[str, dict[str, float]], path: Path) -> None:
    """`seconds` is by plant and solver."""
    figure = Figure(figsize=(8, 1.2 + 0.42 * len(seconds)), dpi=110, layout="constrained")
    axes, plants = figure.subplots(), list(seconds)
    for solver, (marker, colour) in zip(seconds[plants[0]], MARKS, strict=True):
        times = [seconds[plant][solver] for plant in plants]
        axes.scatter(times, plants, marker=marker, color=colour, label=solver, zorder=2)
    axes.set(xscale="log", xlabel="seconds to solve (log scale)", ylim=(len(plants) - 0.5, -0.5))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.grid(color="#e4e4e4")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper right", ncols=len(MARKS), frameon=False)
    figure.savefig(path)
