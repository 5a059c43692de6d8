"""Warnings about a unit in the reader's language, with names in place of codes."""

import re
from collections.abc import Iterable
from datetime import date

from gridlife.kit.locale import Locale, Pair, in_sentence
from gridlife.kit.schemas import Notice
from gridlife.transformers.condition import notices as of_condition
from gridlife.transformers.oil_samples import notices as of_samples
from gridlife.transformers.report import words
from gridlife.transformers.report.record import TransformerRecord

OF_LIFE: dict[str, Pair] = {
    "not_sampled": (
        "For {model} there is no sample and no expert's estimate, so nothing shows that the unit "
        "is sound. Take a sample.",
        "For {model} finnes verken prøve eller ekspertanslag, så ingenting viser at enheten er i "
        "orden. Ta en prøve.",
    ),
    "estimate_needed": (
        "The grade for {model} is {grade}, and no expert has said what life that leaves. The "
        "figures leave this danger out, and the real probability may be far higher. Have the mean "
        "remaining life and its 10th percentile estimated.",
        "Karakteren for {model} er {grade}, og ingen ekspert har anslått restlevetiden. Tallene "
        "utelater denne faren, og den virkelige sannsynligheten kan være langt høyere. Få anslått "
        "forventet restlevetid og 10-persentil.",
    ),
    "spent_oil": (
        "The oil has grade 5, which is beyond the life curve. The unit is not taken as failed: "
        "grade 4− stands in until an expert has assessed it.",
        "Oljen har karakter 5, som ligger utenfor livskurven. Enheten regnes ikke som havarert: "
        "karakter 4− brukes til en ekspert har vurdert den.",
    ),
    "estimate_outdated": (
        "The grade for {model} is {grade}, which the estimate of {estimated_on} did not know of. "
        "Have it made again.",
        "Karakteren for {model} er {grade}, noe anslaget fra {estimated_on} ikke kjente til. Få "
        "laget et nytt.",
    ),
    "outlived_model": (
        "By {model} as it stood on {since}, 999 in 1,000 units would have failed by now. The "
        "figures rest on the curve's far tail. Have the unit assessed again.",
        "Etter vurderingen av {model} fra {since} ville 999 av 1 000 enheter ha sviktet nå. "
        "Tallene bygger på kurvens ytterste hale. Få enheten vurdert på nytt.",
    ),
    "life_not_positive": (
        "The adjustments for design and stress leave no life on the curve, so {model} is left "
        "out. Check the unit's data, or have an expert estimate the remaining life.",
        "Justeringene for konstruksjon og påkjenninger lar ingen levetid bli igjen på kurven, så "
        "{model} er utelatt. Kontroller dataene, eller få en ekspert til å anslå restlevetiden.",
    ),
    "no_life_for_grade": (
        "The grade for {model} is {grade}, with no estimate, so it adds nothing to the "
        "probability. That does not make its risk zero.",
        "Karakteren for {model} er {grade}, uten ekspertanslag, så modellen bidrar ikke til "
        "sannsynligheten. Det betyr ikke at risikoen er null.",
    ),
    "estimate_set_aside": (
        "The grade for {model} is {grade}, which the estimate of {estimated_on} did not know of. "
        "The grade gives the shorter life, and is used.",
        "Karakteren for {model} er {grade}, noe anslaget fra {estimated_on} ikke kjente til. "
        "Karakteren gir kortest levetid, og er brukt.",
    ),
    "estimate_above_grade": (
        "The estimate of {estimated_on} is used for {model}, though grade {grade} gives a shorter "
        "life.",
        "Anslaget fra {estimated_on} er brukt for {model}, selv om karakter {grade} gir kortere "
        "levetid.",
    ),
    "old_evidence": (
        "The view of {model} rests on what was known on {since}, {years} years ago.",
        "Vurderingen av {model} bygger på det som var kjent {since}, for {years} år siden.",
    ),
    "measure_not_credited": (
        "Work was done on {done_on}, after {model} was last judged on {since}. It counts only "
        "through a new sample or estimate.",
        "Det ble utført arbeid {done_on}, etter siste vurdering av {model} {since}. Arbeidet "
        "teller først med en ny prøve eller et nytt anslag.",
    ),
    "graded_after_treatment": (
        "The oil was treated on {done_on}. That improves its grade but not the paper, so the life "
        "from the grade may be too long.",
        "Oljen ble behandlet {done_on}. Det bedrer karakteren, men ikke papiret, så levetiden som "
        "følger av karakteren, kan være for lang.",
    ),
    "falling_hazard": (
        "The estimate for {model} makes the unit look safer for each year that it survives. Check "
        "the 10th percentile.",
        "Anslaget for {model} får enheten til å se tryggere ut for hvert år den overlever. "
        "Kontroller 10-persentilen.",
    ),
    "cooler_not_credited": (
        "The hot spot of {hot_spot_c} °C is below the life curve's {reference_c} °C. The curve is "
        "not lengthened for that.",
        "Hotspot-temperaturen på {hot_spot_c} °C er lavere enn livskurvens {reference_c} °C. "
        "Kurven er ikke forlenget av den grunn.",
    ),
    "events_counted_once": (
        "{factor} has happened {times} times, but shortens the life curve once.",
        "{factor} har skjedd {times} ganger, men korter ned livskurven bare én gang.",
    ),
}


def doubtful(t: Locale) -> str:
    return t("A doubtful sample is counted: check it first.")


def notice_text(t: Locale, notice: Notice) -> str:
    if notice.code in of_samples.MESSAGES:
        return of_samples.translated(t, notice)
    shown = {name: _shown(t, name, value) for name, value in notice.values.items()}
    if notice.code in OF_LIFE:
        text = t.pair(*OF_LIFE[notice.code]).format_map(shown)
    else:
        text = of_condition.in_language(notice.model_copy(update={"values": shown}), t.lang)
    return text[:1].upper() + text[1:]


def _shown(t: Locale, name: str, value: str | float) -> str:
    if not isinstance(value, str):
        return t.exact(value)
    if name in ("parameter", "parameters"):
        return ", ".join(in_sentence(words.parameter(t, code)) for code in value.split(", "))
    if name in ("model", "factor"):
        return in_sentence(words.named(t, words.MODELS | words.FACTORS, value))
    if name == "since" or name.endswith("_on"):
        return t.date(date.fromisoformat(value)) if value[:1].isdigit() else value
    figures = re.sub(r"\d+\.\d+", lambda found: t.brief(float(found[0]), 5), value)
    return figures.replace(" to ", t(" to "))


def for_the_box(notices: Iterable[Notice]) -> list[Notice]:
    """Without what another warning says too, or the tables of grades and doubtful samples."""
    given = [each for each in notices if each.code not in (*of_samples.MESSAGES, "no_samples")]
    told = {n.values["model"] for n in given if n.code in ("not_sampled", "no_life_for_grade")}
    return [n for n in given if n.code != "model_not_counted" or n.values["model"] not in told]


def doubtful_samples(t: Locale, record: TransformerRecord | None) -> list[str]:
    if record is None or not record.doubts:
        return []
    days = t.listing([t.date(s.sampled_on) for s in record.samples if s.id in record.doubts])
    return [
        t(
            "Samples that look implausible, and count until they are excluded: {days}. The "
            "reasons are under “Trends”.",
            days=days,
        )
    ]
