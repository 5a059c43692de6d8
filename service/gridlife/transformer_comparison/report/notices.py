"""The warnings of a comparison, whichever subject they come from, in the reader's language."""

from gridlife.kit.report import Locale
from gridlife.kit.schemas import Notice
from gridlife.reliability.report import notices as of_reliability
from gridlife.transformer_comparison import notices as own
from gridlife.transformer_report import notices as of_unit

_OF_TARIFFS = ("no_cost_rates", "tariff_prices_not_indexed")


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code in own.MESSAGES:
        return own.in_language(t, notice)
    if notice.code in _OF_TARIFFS:
        return of_reliability.notice_text(t, notice)
    return of_unit.notice_text(t, notice)
