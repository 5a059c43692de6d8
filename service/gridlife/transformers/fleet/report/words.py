"""A ranking's names and notices in the reader's language."""

from gridlife.kit.locale import Locale, Phrase
from gridlife.kit.notices import filled, render
from gridlife.kit.schemas import Notice
from gridlife.reliability.tariffs.weighing import WEIGHED_NOTICES
from gridlife.transformers.fleet.notices import MESSAGES, topic

_MEASURES: dict[str, Phrase] = {
    "regenerate": Phrase("Regenerate the oil"),
    "rehabilitate core": Phrase("Rehabilitate the core"),
    "monitor": Phrase("Fit a gas monitor"),
    "replace": Phrase("Replace"),
}
_MODELS: dict[str, Phrase] = {
    "insulation_ageing": Phrase("insulation ageing"),
    "local_breakdown": Phrase("local breakdown"),
    "core_currents": Phrase("core currents"),
}


def measure(t: Locale, name: str) -> str:
    """A name that the user gave stays as it is."""
    return t(_MEASURES[name]) if name in _MEASURES else name


def units(t: Locale, number: int) -> str:
    return t.count(number, "transformer", "transformers")


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code not in MESSAGES:
        return render(t, notice, WEIGHED_NOTICES)
    shown = {name: _value(t, notice, name) for name in notice.values}
    return filled(t, t.pair(*MESSAGES[notice.code]), shown, notice)


def _value(t: Locale, notice: Notice, name: str) -> str:
    match name, notice.values[name]:
        case "topic", _:
            return t.pair(*topic(str(notice.values["gap"])))
        case "model", str(value):
            return t(_MODELS[value])
        case "measure", str(value):
            return t.quote(measure(t, value))
        case _, value:
            return value if isinstance(value, str) else t.exact(value)
