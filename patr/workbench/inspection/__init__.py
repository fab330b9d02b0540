"""Looking inside: the chart, the statements as they expand, one rule at work, and the time."""

from patr.workbench.inspection.chart import ChartView
from patr.workbench.inspection.expanded import (
    expand_rule,
    expand_template,
    expand_word,
    rules_named,
)
from patr.workbench.inspection.nodes import inspect_node
from patr.workbench.inspection.profile import profile
from patr.workbench.inspection.report import Report

__all__ = [
    "ChartView",
    "Report",
    "expand_rule",
    "expand_template",
    "expand_word",
    "inspect_node",
    "profile",
    "rules_named",
]
