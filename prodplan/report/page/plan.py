"""The page of a plan: its summary, a heat map and load charts, and its tables."""

from prodplan.report.machine_hours import MachineHours
from prodplan.report.page.load_charts import load_charts
from prodplan.report.page.rendering import page, pieces, table_sections, tables_page
from prodplan.report.plan.content import PlanContent


def plan_page(content: PlanContent) -> str:
    if content.outcome.schedule is None:
        return tables_page(content.summary, [])
    hours, sections = MachineHours(content.loads), {}
    if hours.charted:
        sections["Machine load"] = pieces().heat_map(hours)
        sections["Load charts"] = pieces().charts(hours, load_charts(hours))
    sections["Totals"] = pieces().side_by_side(content.summary.tables)
    return page(content.summary, sections | table_sections([*content.decisions, *content.details]))
