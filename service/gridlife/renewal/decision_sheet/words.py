"""What the sheet calls things."""

from collections.abc import Collection
from datetime import date, datetime

from gridlife.assets.catalogue.names import CHECKPOINT_NAMES
from gridlife.kit import clock, report
from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.report import Content

DIMENSIONS: dict[str, Phrase] = {
    "safety": Phrase("Safety", "a dimension of risk"),
    "security_of_supply": Phrase("Security of supply"),
    "quality_of_supply": Phrase("Quality of supply"),
    "reputation": Phrase("Reputation"),
    "environment": Phrase("Environment"),
}

FACTORS: dict[str, Phrase] = {
    "future_needs": Phrase("Future needs (capacity, small cross-sections)"),
    "golden_opportunity": Phrase("Golden opportunity (other works nearby)"),
    "safety": DIMENSIONS["safety"],
    "quality_of_supply": DIMENSIONS["quality_of_supply"],
    "reputation": DIMENSIONS["reputation"],
    "route": Phrase("Route"),
    "regulatory_demands": Phrase("Regulatory demands"),
}

FLAGS: dict[str, Phrase] = {
    "climbing_ban": Phrase("climbing ban"),
    "danger_to_public": Phrase("danger to the public"),
    "unwanted_component": Phrase("unwanted component"),
    "unwanted_design": Phrase("unwanted design"),
}


RCM_CLASSES: dict[str, Phrase] = {
    "A": Phrase("evident, a danger"),
    "B": Phrase("evident, affects operation"),
    "C": Phrase("evident, economic"),
    "D": Phrase("hidden, a danger"),
    "E": Phrase("hidden, no danger"),
}

GUIDE_WORDS: dict[str, Phrase] = {
    "more": Phrase("more"),
    "less": Phrase("less"),
    "none": Phrase("none"),
    "reverse": Phrase("reverse"),
    "part_of": Phrase("part of"),
    "as_well_as": Phrase("as well as"),
    "other_than": Phrase("other than"),
}

STEPS: dict[str, Phrase] = {
    "survey": Phrase("Survey accepted"),
    "risk": Phrase("Risk and alternatives"),
    "cost": Phrase("Costs calculated"),
}


def checkpoint(t: Locale, code: str) -> str:
    return t.named(CHECKPOINT_NAMES, code)


def in_order(codes: Collection[str]) -> list[str]:
    """Checkpoints in the catalogue's order, and then the company's own."""
    return [code for code in dict.fromkeys([*CHECKPOINT_NAMES, *sorted(codes)]) if code in codes]


def written(text: str | None) -> Content:
    """Somebody's own words, with their line breaks."""
    return report.tag("span", text, class_="written") if text else None


def day(t: Locale, moment: datetime) -> str:
    return t.date(clock.local_date(moment))


def days(t: Locale, first: date, last: date) -> str:
    return (
        t.date(first)
        if first == last
        else t("{first} to {last}", first=t.date(first), last=t.date(last))
    )
