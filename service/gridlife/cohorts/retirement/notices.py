"""The warnings of the retirement statistics, in English and Norwegian."""

from gridlife.cohorts.sets.wording import of_cohort_set
from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_MESSAGES: dict[str, Pair] = {
    "not_service_life": (
        "Age at retirement is not service life: it ignores the assets that still stand, and "
        "mostly understates how long they last. To compare lifetimes, fit them.",
        "Alder ved uttak er ikke levetid: den ser bort fra anleggene som fortsatt står, og "
        "undervurderer som regel hvor lenge de varer. Tilpass levetider for å sammenligne dem.",
    ),
    "first_year_backlog": (
        "{name}: {year} has {count} retirements, against {usual} in a usual later year. It may "
        "hold older ones that were entered together; exclude_first_year leaves it out.",
        "{name}: {year} har {count} uttak, mot {usual} i et vanlig senere år. Det kan romme eldre "
        "uttak som ble ført samlet; exclude_first_year utelater året.",
    ),
    "no_retirements": (
        "{name}: no retirement falls in the years counted.",
        "{name}: ingen uttak faller i årene som er talt med.",
    ),
    "years_without_retirements": (
        "{name}: years with no retirement are skipped ({count}). Check that they were recorded.",
        "{name}: år uten uttak er hoppet over ({count}). Kontroller at uttak ble ført da.",
    ),
    "few_retirements": (
        "{name}: years with fewer than {limit} retirements ({count}) weigh as much in the summary "
        "as any other. See the pooled figures too.",
        "{name}: år med færre enn {limit} uttak ({count}) veier like mye i sammendraget som andre "
        "år. Se også de samlede tallene.",
    ),
    "no_selection_band": (
        "{name}: the retirements give no selection band, as no year has a spread of ages.",
        "{name}: uttakene gir ikke noe utvalgsbånd, fordi ingen år har spredning i alder.",
    ),
    "windows_differ": (
        "The populations cover different years, so a difference may be one of time.",
        "Bestandene dekker ulike år, så en forskjell kan skyldes tidsrommet.",
    ),
    "year_not_over": (
        "{name}: {year} is not over, but weighs as a whole year.",
        "{name}: {year} er ikke omme, men veier som et helt år.",
    ),
    "units_differ": (
        "{name}: pieces and length cannot be added, so nothing is weighted by quantity.",
        "{name}: stykk og lengde kan ikke summeres, så ingenting er vektet etter mengde.",
    ),
}


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_filled(Locale("en"), code, values), values=values)


def _filled(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    shown = {name: t.exact(v) if isinstance(v, float) else v for name, v in values.items()}
    return t.pair(*_MESSAGES[code]).format(**shown)


def in_language(t: Locale, found: Notice) -> str:
    if found.code in _MESSAGES:
        return _filled(t, found.code, found.values)
    text = of_cohort_set(t, found)
    return f"{found.values['population']}: {text}" if t.lang == "nb" else found.message
