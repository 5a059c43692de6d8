"""What to do with the renewal rate, given the trend that the user sees in the failure rate."""

from gridlife.cohorts.service_level.request import FailureTrend
from gridlife.cohorts.service_level.result import RenewalAction, RenewalAdvice
from gridlife.kit.locale import Phrase

TRENDS: dict[FailureTrend, Phrase] = {
    "falling": Phrase("Falling steadily"),
    "constant": Phrase("Constant"),
    "rising": Phrase("Rising steadily"),
    "fell_now_flat": Phrase("Fell, now flat"),
    "rose_now_flat": Phrase("Rose, now flat"),
}
ACTIONS: dict[RenewalAction, Phrase] = {
    "keep_until_flat": Phrase(
        "Keep the renewal rate until the fall levels off. Lower it if it buys too little."
    ),
    "keep_or_lower": Phrase("Keep the renewal rate, or lower it step by step."),
    "keep_or_lower_cautiously": Phrase("Keep the renewal rate, or lower it with care."),
    "keep": Phrase("Keep the renewal rate."),
    "raise": Phrase("Raise the renewal rate."),
    "raise_gradually": Phrase("Raise the renewal rate step by step, and watch the effect."),
    "set_target": Phrase(
        "Keep the renewal rate if the failure rate is acceptable, else raise it. Deciding takes "
        "a target and a known failure rate."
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
    return RenewalAdvice(trend=trend, action=action, message=ACTIONS[action].english)
