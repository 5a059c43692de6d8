"""The reasons and warnings of an assessment and a decision, in the reader's language."""

import re
from datetime import date

from gridlife.assets.catalogue.names import kind_name
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.notices import render
from gridlife.kit.report.matrix import ZONES
from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments import notices as of_assessments
from gridlife.renewal.cost_benefit import words as cost_words
from gridlife.renewal.cost_benefit.notices import CATALOGUES
from gridlife.renewal.decision_sheet import words
from gridlife.renewal.decision_sheet.norwegian import NORWEGIAN, TRIGGERS
from gridlife.renewal.decisions import notices as of_decisions
from gridlife.renewal.proposals import notices as of_proposals
from gridlife.renewal.risk.notices import in_language
from gridlife.renewal.triggers.schemas import CandidateReason

_MESSAGES = of_assessments.MESSAGES | of_decisions.MESSAGES

# Figures are formatted here, by the reader's locale, so the messages' own formats are dropped.
_ENGLISH = {
    code: re.sub(r"'?\{(\w+)(:[^}]*)?}'?", r"{\1}", text) for code, text in _MESSAGES.items()
} | {"example_prices": "The prices are examples, not the company's own."}

_LINE_FIELDS = {
    "length_km": ("length", "lengde"),
    "installed_year": ("build year", "byggeår"),
    "voltage_kv": ("voltage", "spenning"),
}


def notice_text(t: Locale, notice: Notice) -> str:
    """The notice's own message stands in where it cannot be translated: none is ever dropped."""
    if notice.code in of_proposals.NOTICES and notice.code not in _MESSAGES:
        return render(t, notice, of_proposals.NOTICES)
    template = (NORWEGIAN if t.lang == "nb" else _ENGLISH).get(notice.code)
    try:
        if template is None:
            of_risk = in_language(notice, t.lang)
            return of_risk if of_risk != notice.message else render(t, notice, *CATALOGUES)
        return template.format_map({k: _value(t, k, v) for k, v in notice.values.items()})
    except KeyError:
        return notice.message


def trigger_text(t: Locale, reason: CandidateReason) -> str:
    if t.lang == "en" or reason.type not in TRIGGERS:
        return reason.message
    if reason.value is None:
        return "Linjen har aldri hatt tilstandskontroll."
    figures = {"value": t.exact(round(reason.value, 2)), "threshold": t.exact(reason.threshold)}
    return f"{TRIGGERS[reason.type].format_map(reason.values | figures)}."


def _value(t: Locale, name: str, value: str | float) -> str:
    if not isinstance(value, str):
        if name == "share":
            return t.percent(value)
        if name in ("year", "price_year"):
            return str(value)
        if name == "years":
            return t.brief(value)
        return t.number(value, 2 if name == "mean_grade" else 0)
    match name:
        case "alternative" | "cheapest" | "recommended":
            return cost_words.quoted(t, value)
        case "currency":
            return t.currency(value)
        case "as_of" | "due_on":
            return t.date(date.fromisoformat(value))
        case "zone":
            return next(t(phrase) for zone, phrase in ZONES.items() if zone == value).lower()
        case "dimension" | "task":
            return words.named(t, words.DIMENSIONS | words.TASKS, value).lower()
        case "fields":
            return t.listing(
                [t.pair(*_LINE_FIELDS.get(each, (each, each))) for each in value.split(", ")]
            )
        case "kinds" | "checkpoints":
            names = [words.checkpoint(t, kind_name(t, k)) for k in value.split(", ")]
            return t.listing([in_sentence(each) for each in names])
        case _:
            return value
