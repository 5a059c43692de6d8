"""Names and figures of a plan in the reader's language."""

import math
from collections.abc import Sequence

from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Column
from gridlife.planning.portfolio.inputs import Why
from gridlife.planning.portfolio.result import PortfolioResult
from gridlife.renewal.screening.report import words as of_screening
from gridlife.transformers.names import (
    measure_name,
)

WHY: dict[Why, Phrase] = {
    "stated": Phrase("Mandatory"),
    "safety": Phrase("Mandatory for safety"),
    "decision": Phrase("Signed decision"),
    "locked": Phrase("Locked choice"),
    "kept": Phrase("Kept from the stored plan"),
    "committed": Phrase("Already committed"),
}
WIDE_GAP = 0.01
COST: Phrase = Phrase("Cost")
BENEFIT: Phrase = Phrase("Net benefit")
HOURS: Phrase = Phrase("Crew hours")


def period(years: Sequence[int]) -> str:
    return str(years[0]) if years[0] == years[-1] else f"{years[0]}\N{EN DASH}{years[-1]}"


def jobs(t: Locale, number: int) -> str:
    return t.count(number, "job", "jobs")


def amounts(t: Locale, result: PortfolioResult, title: Phrase) -> Column:
    return Column(t(title), t.currency(result.currency))


def gap(t: Locale, share: float) -> str:
    """Rounded up, since it is a guarantee."""
    return t.percent(math.ceil(round(share * 10_000, 6)) / 10_000, None)


def used(t: Locale, amount: float, limit: float | None) -> str:
    """Rounded down, so that 100 % means that nothing is left."""
    return t.percent(math.floor(round(100 * amount / limit, 6)) / 100 if limit else None)


def alternative(t: Locale, name: str) -> str:
    """A standard name of either source is translated, and any other stays as it is."""
    return of_screening.alternative(t, measure_name(t, name))
