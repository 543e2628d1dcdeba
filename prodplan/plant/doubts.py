from prodplan.plant.figures import Figures
from prodplan.plant.plausibility import alerts, notices


def doubts(figures: Figures) -> list[str]:
    return [*alerts(figures), *notices(figures)]
