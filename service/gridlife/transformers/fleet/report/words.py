"""A ranking's names and notices in the reader's language."""

from gridlife.kit.report import Locale, Phrase
from gridlife.kit.schemas import Notice
from gridlife.renewal.screening.report import notices as of_screening
from gridlife.transformers.fleet.notices import MESSAGES, topic

_MEASURES: dict[str, Phrase] = {
    "regenerate": ("Regenerate the oil", "Regenerer oljen"),
    "rehabilitate core": ("Rehabilitate the core", "Rehabiliter kjernen"),
    "monitor": ("Fit a gas monitor", "Monter gassovervåking"),
    "replace": ("Replace", "Skift ut"),
}
_MODELS: dict[str, Phrase] = {
    "insulation_ageing": ("insulation ageing", "aldring av isolasjonen"),
    "local_breakdown": ("local breakdown", "lokalt isolasjonssammenbrudd"),
    "core_currents": ("core currents", "kjernestrømmer"),
}


def measure(t: Locale, name: str) -> str:
    """A name that the user gave stays as it is."""
    return t(*_MEASURES[name]) if name in _MEASURES else name


def units(t: Locale, number: int) -> str:
    return t.count(number, ("transformer", "transformator"), ("transformers", "transformatorer"))


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code not in MESSAGES:
        return of_screening.notice_text(t, notice)
    shown = {name: _value(t, notice, name) for name in notice.values}
    return of_screening.filled(t, t(*MESSAGES[notice.code]), shown, notice)


def _value(t: Locale, notice: Notice, name: str) -> str:
    match name, notice.values[name]:
        case "topic", _:
            return t(*topic(str(notice.values["gap"])))
        case "model", str(value):
            return t(*_MODELS[value])
        case "measure", str(value):
            return t.quote(measure(t, value))
        case _, value:
            return value if isinstance(value, str) else t.exact(value)
