"""Which of a unit's warnings its report shows, and the catalogues that word them."""

from collections.abc import Iterable
from datetime import date

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition.notices import NOTICES as OF_CONDITION
from gridlife.transformers.life.notices import NOTICES as OF_LIFE
from gridlife.transformers.oil_samples.notices import NOTICES as OF_SAMPLES
from gridlife.transformers.report.record import TransformerRecord


def _days(t: Locale, values: Values) -> str:
    return t.listing([t.date(date.fromisoformat(day)) for day in str(values["days"]).split()])


NOTICES = Catalogue(
    {
        # Critical, since every grade and figure on the page may rest on such a sample.
        "doubtful_samples": Message(
            "critical",
            "The samples of {days} look implausible, and count until they are excluded. The "
            "reasons are under “Trends”.",
            one="The sample of {days} looks implausible, and counts until it is excluded. The "
            "reasons are under “Trends”.",
        ),
    },
    shown={"days": _days},
)
notice = NOTICES.notice

CATALOGUES = (NOTICES, OF_LIFE, OF_CONDITION)


def doubtful(t: Locale) -> str:
    return t("A doubtful sample is counted: check it first.")


def for_the_box(notices: Iterable[Notice], record: TransformerRecord | None) -> list[Notice]:
    """Without what another warning says too, or the tables of grades and doubtful samples."""
    given = [n for n in notices if n.code not in OF_SAMPLES and n.code != "no_samples"]
    told = {n.values["model"] for n in given if n.code in ("not_sampled", "no_life_for_grade")}
    kept = [n for n in given if n.code != "model_not_counted" or n.values["model"] not in told]
    if record is None or not record.doubts:
        return kept
    days = [str(each.sampled_on) for each in record.samples if each.id in record.doubts]
    return [notice("doubtful_samples", count=len(days), days=" ".join(days)), *kept]
