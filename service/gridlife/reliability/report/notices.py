"""The warnings and the data-quality findings in the reader's language."""

from collections.abc import Sequence

from gridlife.kit import report
from gridlife.kit.report import Html, Locale
from gridlife.kit.schemas import Notice


def warnings(t: Locale, given: Sequence[Notice]) -> Html:
    return report.warnings(t, [notice.message for notice in given])


def data_quality(t: Locale, given: Sequence[Notice]) -> Html | None:
    return None
