"""Names and figures of a plan in the reader's language."""

import math
from collections.abc import Sequence

from gridlife.kit.report import Column, Locale, Phrase
from gridlife.planning.portfolio.inputs import Why
from gridlife.planning.portfolio.result import PortfolioResult
from gridlife.renewal.screening.report import words as of_screening
from gridlife.transformers.fleet.report import words as of_ranking

WHY: dict[Why, Phrase] = {
    "stated": ("Mandatory", "Pålagt"),
    "safety": ("Mandatory for safety", "Pålagt av hensyn til sikkerhet"),
    "decision": ("Signed decision", "Signert beslutning"),
    "locked": ("Locked choice", "Låst valg"),
    "kept": ("Kept from the stored plan", "Beholdt fra den lagrede planen"),
    "committed": ("Already committed", "Allerede forpliktet"),
}
RULES: dict[str, Phrase] = {
    "oldest_first": ("Oldest first", "Eldste først"),
    "worst_grade_first": ("Worst grade first", "Dårligste karakter først"),
}
WIDE_GAP = 0.01
COST: Phrase = ("Cost", "Kostnad")
BENEFIT: Phrase = ("Net benefit", "Netto nytte")
HOURS: Phrase = ("Crew hours", "Arbeidstimer")


def period(years: Sequence[int]) -> str:
    return str(years[0]) if years[0] == years[-1] else f"{years[0]}\N{EN DASH}{years[-1]}"


def jobs(t: Locale, number: int) -> str:
    return t.count(number, ("job", "tiltak"), ("jobs", "tiltak"))


def amounts(t: Locale, result: PortfolioResult, title: Phrase) -> Column:
    return Column(t(*title), t.currency(result.currency))


def gap(t: Locale, share: float) -> str:
    """Rounded up, since it is a guarantee."""
    return t.percent(math.ceil(round(share * 10_000, 6)) / 10_000, None)


def used(t: Locale, amount: float, limit: float | None) -> str:
    """Rounded down, so that 100 % means that nothing is left."""
    return t.percent(math.floor(round(100 * amount / limit, 6)) / 100 if limit else None)


def alternative(t: Locale, name: str) -> str:
    """A standard name of either source is translated, and any other stays as it is."""
    return of_screening.alternative(t, of_ranking.measure(t, name))
