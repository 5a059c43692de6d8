"""Which of a comparison's warnings its report shows, whichever subject they come from."""

from gridlife.kit import report
from gridlife.kit.locale import Locale
from gridlife.kit.notices import render
from gridlife.kit.report import Html
from gridlife.kit.schemas import Notice
from gridlife.reliability.tariffs.notices import NOTICES as OF_TARIFFS
from gridlife.transformers.comparison.notices import NOTICES
from gridlife.transformers.report import notices as of_unit
from gridlife.transformers.report.record import TransformerRecord

CATALOGUES = (NOTICES, *of_unit.CATALOGUES, OF_TARIFFS)
_TOLD_ELSEWHERE = (
    "close_in_cost_not_in_risk",
    "cheapest_depends_on_judgement",
    "ranking_depends_on_judgement",
)


def warnings(t: Locale, given: list[Notice], record: TransformerRecord | None) -> Html:
    """One that holds for several alternatives is told once."""
    alike: dict[str, list[Notice]] = {}
    for each in of_unit.for_the_box(given, record):
        if each.code not in _TOLD_ELSEWHERE:
            alike.setdefault(render(t, _about(each, ""), *CATALOGUES), []).append(each)
    merged = [_about(group[0], _names(t, group)) for group in alike.values()]
    return report.warnings(t, merged, *CATALOGUES)


def _about(notice: Notice, alternative: str) -> Notice:
    if "alternative" not in notice.values:
        return notice
    return notice.model_copy(update={"values": notice.values | {"alternative": alternative}})


def _names(t: Locale, group: list[Notice]) -> str:
    names = dict.fromkeys(t.quote(str(each.values.get("alternative"))) for each in group)
    listed = t.listing(list(names))
    return t("Each of {alternatives}", alternatives=listed) if len(names) > 1 else listed
