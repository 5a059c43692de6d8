"""What to do with the renewal rate, given the trend that the user sees in the failure rate."""

from gridlife.cohorts.service_level.request import FailureTrend
from gridlife.cohorts.service_level.result import RenewalAction, RenewalAdvice
from gridlife.kit.report import Phrase

TRENDS: dict[FailureTrend, Phrase] = {
    "falling": ("Falling steadily", "Jevnt fallende"),
    "constant": ("Constant", "Konstant"),
    "rising": ("Rising steadily", "Jevnt stigende"),
    "fell_now_flat": ("Fell, now flat", "Falt, nå flat"),
    "rose_now_flat": ("Rose, now flat", "Steg, nå flat"),
}
ACTIONS: dict[RenewalAction, Phrase] = {
    "keep_until_flat": (
        "Keep the renewal rate until the fall levels off. Lower it if it buys too little.",
        "Behold fornyelsestakten til fallet flater ut. Senk den hvis den gir for lite igjen.",
    ),
    "keep_or_lower": (
        "Keep the renewal rate, or lower it step by step.",
        "Behold fornyelsestakten, eller senk den gradvis.",
    ),
    "keep_or_lower_cautiously": (
        "Keep the renewal rate, or lower it with care.",
        "Behold fornyelsestakten, eller senk den forsiktig.",
    ),
    "keep": ("Keep the renewal rate.", "Behold fornyelsestakten."),
    "raise": ("Raise the renewal rate.", "Øk fornyelsestakten."),
    "raise_gradually": (
        "Raise the renewal rate step by step, and watch the effect.",
        "Øk fornyelsestakten gradvis, og følg med på virkningen.",
    ),
    "set_target": (
        "Keep the renewal rate if the failure rate is acceptable, else raise it. Deciding takes "
        "a target and a known failure rate.",
        "Behold fornyelsestakten hvis feilraten er akseptabel, ellers øk den. For å avgjøre det "
        "trengs et mål og en kjent feilrate.",
    ),
}
_IF_ACCEPTABLE: dict[FailureTrend, RenewalAction] = {
    "falling": "keep_until_flat",
    "constant": "keep_or_lower",
    "rising": "raise_gradually",
    "fell_now_flat": "keep_or_lower_cautiously",
    "rose_now_flat": "keep",
}


def advise(trend: FailureTrend, meets_target: bool | None) -> RenewalAdvice:
    action = _IF_ACCEPTABLE[trend]
    if trend in ("constant", "rose_now_flat") and not meets_target:
        action = "set_target" if meets_target is None else "raise"
    return RenewalAdvice(trend=trend, action=action, message=ACTIONS[action][0])
