"""The warnings about replacement ages, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

SMALL_SAVING = 0.01

_MESSAGES: dict[str, Pair] = {
    "small_saving": (
        "Replacing by age saves under 1 % of the cost of running to failure. That is less than "
        "the lifetime and the costs are likely to be wrong by.",
        "Utskifting etter alder sparer under 1 % av kostnaden ved drift til svikt. Det er mindre "
        "enn usikkerheten i levetid og kostnader.",
    ),
    "small_savings": (
        "Units for which replacing by age saves under 1 %: {count}. Running them to failure is "
        "about as good.",
        "Enheter der utskifting etter alder sparer under 1 %: {count}. Drift til svikt er omtrent "
        "like bra for dem.",
    ),
    "grade_5": (
        "Units of grade 5, an immediate danger whatever their age: {count}.",
        "Enheter med karakter 5, som er en umiddelbar fare uansett alder: {count}.",
    ),
    "grades_not_used": (
        "Units with a grade from 1 to 4: {count}. Their replacement age follows from age alone; a "
        "cost-benefit analysis also weighs the grade.",
        "Enheter med karakter 1 til 4: {count}. Utskiftingsalderen bygger bare på alder; en "
        "nytte-kostnadsanalyse tar også hensyn til karakteren.",
    ),
    "age_unknown": (
        "Units of unknown age: {count}. It cannot be said when they are due.",
        "Enheter med ukjent alder: {count}. Det kan ikke sies når de bør skiftes.",
    ),
    "without_model": (
        "Components left out because their material is missing or has no lifetime model: {count}. "
        "Of grade 5 among them: {dangerous}.",
        "Komponenter som er utelatt fordi materialet mangler eller ikke har levetidsmodell: "
        "{count}. Av disse har {dangerous} karakter 5.",
    ),
    "without_costs": (
        "Components left out because no costs were given for their material: {count}. Of grade 5 "
        "among them: {dangerous}.",
        "Komponenter som er utelatt fordi det ikke er oppgitt kostnader for materialet: {count}. "
        "Av disse har {dangerous} karakter 5.",
    ),
    "quantity_as_one": (
        "Components whose quantity is a length or several pieces: {count}. Each counts as one "
        "unit, at the costs given.",
        "Komponenter der mengden er en lengde eller flere stykker: {count}. Hver av dem regnes "
        "som én enhet, til de oppgitte kostnadene.",
    ),
    "expert_lifetimes": (
        "Lifetime models that are expert estimates, not fitted to failures: {count}.",
        "Levetidsmodeller som er ekspertanslag og ikke bygger på registrerte feil: {count}.",
    ),
    "age_beyond_records": (
        "Units whose replacement age is above the oldest age that their lifetime was fitted to: "
        "{count}. No record shows that they last so long; do not plan by that age.",
        "Enheter der utskiftingsalderen er over den høyeste alderen levetiden er tilpasset til: "
        "{count}. Ingen data viser at de varer så lenge; ikke planlegg etter den alderen.",
    ),
    "lifetimes_of_outages": (
        "Lifetime models fitted to outages alone: {count}. They leave out the worn parts that "
        "were found and replaced in time, so the ages hold only while that upkeep goes on, and "
        "its cost is not counted.",
        "Levetidsmodeller som bare er tilpasset avbrudd: {count}. De utelater slitte deler som "
        "ble funnet og byttet i tide, så aldrene gjelder bare så lenge det vedlikeholdet "
        "fortsetter, og kostnaden ved det er ikke med.",
    ),
    "outage_share_uncalibrated": (
        "The share of wear-outs that cause an outage is not calibrated against a fault log. Most "
        "worn parts are replaced before they fail, so the ages may be far too low.",
        "Andelen slitasjefeil som gir avbrudd, er ikke kontrollert mot feilstatistikk. De fleste "
        "slitte deler skiftes før de svikter, så aldrene kan være altfor lave.",
    ),
}


def notice(code: str, **values: int) -> Notice:
    return Notice(code=code, message=_MESSAGES[code][0].format(**values), values=dict(values))


def notice_text(t: Locale, warning: Notice) -> str:
    figures = {name: t.number(float(value)) for name, value in warning.values.items()}
    return t.pair(*_MESSAGES[warning.code]).format(**figures)
