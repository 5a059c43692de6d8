"""A screening's reasons, gaps and warnings in the reader's language."""

import re
from collections.abc import Mapping

from gridlife.cost_benefit.report import notices as of_cost_benefit
from gridlife.kit import report
from gridlife.kit.report import Html, Locale
from gridlife.kit.schemas import Notice
from gridlife.screening.result import ScreenedLine, ScreeningResult


def filled(template: str, shown: Mapping[str, str], notice: Notice) -> str:
    """The template with figures that are already formatted, or else the notice's own message."""
    try:
        return re.sub(r"\{(\w+):[^}]*}", r"{\1}", template).format_map(shown)
    except KeyError:
        return notice.message


def notice_text(t: Locale, notice: Notice, currency: str) -> str:
    return of_cost_benefit.notice_text(t, notice)


def label(t: Locale, notice: Notice) -> str:
    return notice.code


def warnings(t: Locale, result: ScreeningResult) -> list[str]:
    return [notice_text(t, notice, result.currency) for notice in result.warnings]


def explanation(t: Locale, result: ScreeningResult, line: ScreenedLine) -> Html:
    return report.join(" ".join(notice_text(t, n, result.currency) for n in line.reasons))
