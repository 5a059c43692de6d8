"""What the sheet calls things, in both languages."""

from collections.abc import Collection
from datetime import date, datetime

from gridlife.assets.catalogue.shipped import CHECKPOINTS
from gridlife.kit import clock, report
from gridlife.kit.report import Content, Locale, Phrase

DIMENSIONS: dict[str, Phrase] = {
    "safety": ("Safety", "Personsikkerhet"),
    "security_of_supply": ("Security of supply", "Forsyningssikkerhet"),
    "quality_of_supply": ("Quality of supply", "Leveringskvalitet"),
    "reputation": ("Reputation", "Omdømme"),
    "environment": ("Environment", "Miljø"),
}

FACTORS: dict[str, Phrase] = {
    "future_needs": (
        "Future needs (capacity, small cross-sections)",
        "Fremtidige behov (kapasitet, små tverrsnitt)",
    ),
    "golden_opportunity": (
        "Golden opportunity (other works nearby)",
        "Gyllen anledning (andre arbeider i nærheten)",
    ),
    "safety": DIMENSIONS["safety"],
    "quality_of_supply": DIMENSIONS["quality_of_supply"],
    "reputation": DIMENSIONS["reputation"],
    "route": ("Route", "Trasé"),
    "regulatory_demands": ("Regulatory demands", "Myndighetskrav"),
}

FLAGS: dict[str, Phrase] = {
    "climbing_ban": ("climbing ban", "klatreforbud"),
    "danger_to_public": ("danger to the public", "fare for tredjeperson"),
    "unwanted_component": ("unwanted component", "uønsket komponent"),
    "unwanted_design": ("unwanted design", "uønsket utførelse"),
}

TASKS: dict[str, Phrase] = {
    "service": ("Service", "Service"),
    "inspection": ("Inspection", "Inspeksjon"),
    "operational_check": ("Operational check", "Driftskontroll"),
    "overhaul": ("Overhaul", "Overhaling"),
    "replacement": ("Replacement", "Utskifting"),
    "combination": ("A combination of tasks", "En kombinasjon av oppgaver"),
    "redesign_required": ("Redesign required", "Ombygging kreves"),
    "run_to_failure": ("Run to failure", "Drift til svikt"),
    "incomplete": ("Not fully judged", "Ikke ferdig vurdert"),
}

RCM_CLASSES: dict[str, Phrase] = {
    "A": ("evident, a danger", "synlig, farlig"),
    "B": ("evident, affects operation", "synlig, påvirker driften"),
    "C": ("evident, economic", "synlig, økonomisk"),
    "D": ("hidden, a danger", "skjult, farlig"),
    "E": ("hidden, no danger", "skjult, ufarlig"),
}

GUIDE_WORDS: dict[str, Phrase] = {
    "more": ("more", "mer"),
    "less": ("less", "mindre"),
    "none": ("none", "ingen"),
    "reverse": ("reverse", "motsatt"),
    "part_of": ("part of", "del av"),
    "as_well_as": ("as well as", "i tillegg til"),
    "other_than": ("other than", "annet enn"),
}

STEPS: dict[str, Phrase] = {
    "survey": ("Survey accepted", "Tilstandskontroll godkjent"),
    "risk": ("Risk and alternatives", "Risiko og alternativer"),
    "cost": ("Costs calculated", "Kostnader beregnet"),
}

_CHECKPOINTS = {str(c["code"]): (str(c["name_en"]), str(c["name_nb"])) for c in CHECKPOINTS}


def named(t: Locale, names: dict[str, Phrase], code: str) -> str:
    """What has no name here is shown by its code."""
    return t(*names.get(code, (code, code)))


def checkpoint(t: Locale, code: str) -> str:
    return named(t, _CHECKPOINTS, code)


def in_order(codes: Collection[str]) -> list[str]:
    """Checkpoints in the catalogue's order, and then the company's own."""
    return [code for code in dict.fromkeys([*_CHECKPOINTS, *sorted(codes)]) if code in codes]


def written(text: str | None) -> Content:
    """Somebody's own words, with their line breaks."""
    return report.tag("span", text, class_="written") if text else None


def day(t: Locale, moment: datetime) -> str:
    return t.date(clock.local_date(moment))


def days(t: Locale, first: date, last: date) -> str:
    return t.date(first) if first == last else f"{t.date(first)} {t('to', 'til')} {t.date(last)}"
