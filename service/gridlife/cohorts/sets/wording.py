"""The warnings about a cohort set in the reader's language, for every report that rests on one."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_REASONS: dict[str, Pair] = {
    "privately_owned": ("privately owned", "privat eid"),
    "no_year": ("no year of installation", "mangler byggeår"),
    "installed_in_future": ("installed after the register date", "bygd etter registerdatoen"),
    "retired_before_installed": ("retired before installed", "tatt ut av drift før byggeåret"),
    "no_quantity": ("no quantity", "mangler mengde"),
    "too_short": ("too short", "for kort"),
}
_OF_THE_SET: dict[str, Pair] = {
    "unmatched_components": (
        "Components that fit no cohort, and so are left out: {count}.",
        "Komponenter som ikke passer i noen kohort, og derfor er utelatt: {count}.",
    ),
    "dropped_components": (
        "Components left out ({reasons}): {count}.",
        "Komponenter som er utelatt ({reasons}): {count}.",
    ),
    "installed_in_future": (
        "Components of {cohort} left out as installed after {as_of}: {count}.",
        "Komponenter i {cohort} som er utelatt fordi de er bygd etter {as_of}: {count}.",
    ),
    "empty_cohort": (
        "The cohort {cohort} is empty: nothing fits its rules, or an earlier cohort takes it.",
        "Kohorten {cohort} er tom: ingenting passer reglene, eller en tidligere kohort tar alt.",
    ),
    "split_on_failures": (
        "Failure history decides what is in {cohorts}. Past failure rates are then too low for "
        "assets that have not failed and too high for those that have; use their pooled rate.",
        "Feilhistorikken avgjør hva som er med i {cohorts}. Historiske feilrater blir da for lave "
        "for anlegg uten feil og for høye for dem med feil; bruk samlet rate.",
    ),
    "faults_without_component": (
        "Logged faults that name no component, and so are in no failure history: {count}.",
        "Registrerte feil som ikke er knyttet til en komponent og mangler i feilhistorikken: "
        "{count}.",
    ),
}


def shown(t: Locale, name: str, value: str | float) -> str:
    if not isinstance(value, str):
        return t.number(value)
    if name == "reasons":
        return ", ".join(t.pair(*_REASONS.get(code, (code, code))) for code in value.split(", "))
    return t.quote(value) if name == "cohort" else value


def of_cohort_set(t: Locale, notice: Notice) -> str:
    """The warning's own message stands in where it cannot be translated: none is ever dropped."""
    if notice.code not in _OF_THE_SET:
        return notice.message
    values = {name: shown(t, name, value) for name, value in notice.values.items()}
    return t.pair(*_OF_THE_SET[notice.code]).format_map(values)
