"""The warnings of a comparison, whichever subject they come from, in the reader's language."""

from gridlife.kit.locale import NBSP, Locale
from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.report import notices as of_reliability
from gridlife.transformers.comparison import notices as own
from gridlife.transformers.report import notices as of_unit

_OF_TARIFFS = ("no_cost_rates", "tariff_prices_not_indexed")
_TOLD_ELSEWHERE = (
    "close_in_cost_not_in_risk",
    "cheapest_depends_on_judgement",
    "ranking_depends_on_judgement",
)
_PLAINER = {
    "give lasts_years": "state how long the effect lasts",
    "oppgi lasts_years": "oppgi hvor lenge virkningen varer",
    "give paper_dp": "give the paper's DP",
    "oppgi paper_dp": "oppgi papirets DP-verdi",
    " Give new_unit to use your own.": "",
    " Oppgi new_unit for å bruke egne tall.": "",
    "interruption, production or outage_cost": "the interruption cost or the lost production",
    "interruption, production eller outage_cost": "avbruddskostnad eller tapt produksjon",
    "set unit_replaced to false for a repair": "if it is only a repair, state that",
    "sett unit_replaced til false for en reparasjon": "oppgi det hvis det bare er en reparasjon",
}
"""The reader of a report does not know the request's fields."""


def warnings(t: Locale, given: list[Notice]) -> list[str]:
    """One that holds for several alternatives is told once."""
    alike: dict[str, list[Notice]] = {}
    for each in of_unit.for_the_box(given):
        if each.code not in _TOLD_ELSEWHERE:
            alike.setdefault(notice_text(t, _about(each, "")), []).append(each)
    return [notice_text(t, _about(group[0], _names(t, group))) for group in alike.values()]


def _about(notice: Notice, alternative: str) -> Notice:
    if "alternative" not in notice.values:
        return notice
    return notice.model_copy(update={"values": notice.values | {"alternative": alternative}})


def _names(t: Locale, group: list[Notice]) -> str:
    names = dict.fromkeys(t.quote(str(each.values.get("alternative"))) for each in group)
    listed = t.listing(list(names))
    return t("Each of {listed}", listed=listed) if len(names) > 1 else listed


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code in own.MESSAGES:
        text = own.in_language(t, notice).replace(" %", t.pair("%", f"{NBSP}%"))
        for technical, plain in _PLAINER.items():
            text = text.replace(technical, plain)
        return text
    if notice.code in _OF_TARIFFS:
        return of_reliability.notice_text(t, notice)
    return of_unit.notice_text(t, notice)
