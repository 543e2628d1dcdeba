"""The page of a what-if study: the comparison, the trade-off curve and the tables behind them."""

from prodplan.report.page.curve import tradeoff_curve
from prodplan.report.page.rendering import page, pieces, table_sections
from prodplan.report.study.content import StudyContent


def study_page(content: StudyContent) -> str:
    sections = table_sections(content.summary.tables)
    if content.study.tradeoff and (table := content.tradeoff):
        curve = tradeoff_curve(content.study.tradeoff, content.study.outcomes[0].figures)
        sections[table.title] = pieces().tradeoff(table, curve)
    return page(content.summary, sections | table_sections(content.details))
