"""A screening's reasons, gaps and warnings in the reader's language."""

from gridlife.assets.catalogue.names import kind_name
from gridlife.kit import report
from gridlife.kit.locale import Locale, in_sentence
from gridlife.kit.notices import filled
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.renewal.cost_benefit.report import notices as of_cost_benefit
from gridlife.renewal.decision_sheet import notices as of_decisions
from gridlife.renewal.screening.notices import MESSAGES, TOPICS
from gridlife.renewal.screening.report import norwegian, words
from gridlife.renewal.screening.result import ScreenedLine, ScreeningResult

_PLAINER_ENGLISH = {
    "age_unknown": "Neither the line nor any of its components has an installed year. Enter one "
    "in the register, or give an assumed age.",
    "lines_left_out": "Chosen lines that are retired or do not fit the filters: {count}.",
    "line_consequences_unused": "Consequences given for lines that are not screened: {count}.",
}
"""For the notices whose own message names a field of the request."""

_OF_PARAMETER_SETS = {
    "unknown_checkpoints",
    "example_prices",
    "price_year_differs",
    "unknown_cost_entries",
    "successor_without_model",
}
_IN_THE_ROW = {"alternative_pays", "nothing_pays"}


def notice_text(t: Locale, notice: Notice) -> str:
    code = notice.code
    if code in _OF_PARAMETER_SETS:
        return of_decisions.notice_text(t, notice)
    if code not in norwegian.NORWEGIAN:
        return of_cost_benefit.notice_text(t, notice)
    template = t.pair(_PLAINER_ENGLISH.get(code, MESSAGES[code]), norwegian.NORWEGIAN[code])
    return filled(t, template, {name: _value(t, notice, name) for name in notice.values}, notice)


def _value(t: Locale, notice: Notice, name: str) -> str:
    match name, notice.values[name]:
        case "topic", _:
            return label(t, str(notice.values["gap"]))
        case "alternative", str(value):
            return t.quote(words.alternative(t, value))
        case "kind", str(value):
            return in_sentence(kind_name(t, value))
        case _, str(value):
            return value
        case "percent", value:
            return t.number(float(value), 1 if notice.code == "share_of_risk" else 0)
        case _, value:
            return t.number(float(value), 1 if name in ("times", "rate") else 0)


def label(t: Locale, code: str) -> str:
    """The heading of a gap or an assumption."""
    return t.pair(TOPICS.get(code, code), norwegian.TOPICS.get(code, code))


def warnings(t: Locale, result: ScreeningResult) -> list[str]:
    return [notice_text(t, notice) for notice in result.warnings]


def explanation(t: Locale, result: ScreeningResult, line: ScreenedLine) -> Html:
    """What drives the line's rank, and its gaps but for those that every line has."""
    sentences = [notice_text(t, each) for each in line.reasons if each.code not in _IN_THE_ROW]
    own = [
        in_sentence(label(t, code))
        for code in dict.fromkeys(gap.code for gap in line.rests_on)
        if not all(any(gap.code == code for gap in other.rests_on) for other in result.lines)
    ]
    if own:
        sentences.append(f"{t('Less sure because of')}: {'; '.join(own)}.")
    return report.join(" ".join(sentences))
