"""The service level's warnings, in English and Norwegian."""

from gridlife.cohorts.sets.wording import of_cohort_set
from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

UNITS: dict[str, Pair] = {"km": ("km", "km"), "piece": ("piece", "stykk")}

_MESSAGES: dict[str, Pair] = {
    "log_does_not_cover_years": (
        "The fault log does not seem to cover {years}. Failures then are unknown, not zero. If "
        "those years were quiet, say what it covers with log_first_year and log_last_year.",
        "Feilloggen ser ikke ut til å dekke {years}. Feilene da er ukjente, ikke null. Var årene "
        "feilfrie, oppgi hva loggen dekker med log_first_year og log_last_year.",
    ),
    "years_without_faults": (
        "No fault is logged in {years}, though other years have many. They count as zero; if the "
        "log has a gap, the rate is too low.",
        "Ingen feil er logget i {years}, selv om andre år har mange. De teller som null; har "
        "loggen et hull, er raten for lav.",
    ),
    "faults_in_no_cohort": (
        "Faults that could lie in several cohorts ({count}) count for the network only, so the "
        "cohorts' rates are too low.",
        "Feil som kan høre til flere kohorter ({count}), teller bare for hele nettet, så "
        "kohortenes rater er for lave.",
    ),
    "faults_left_out": (
        "Faults that name no component and may or may not concern these cohorts are left out "
        "({count}). The rates may be too low.",
        "Feil uten komponent som kanskje gjelder disse kohortene, er utelatt ({count}). Ratene "
        "kan være for lave.",
    ),
    "retirements_not_recorded": (
        "The register has no retirement in these cohorts, so the renewal rate is unknown.",
        "Registeret har ingen uttak i disse kohortene, så fornyelsestakten er ukjent.",
    ),
    "retirements_start_late": (
        "The register's first retirement is in {year}, so renewal before then is unknown, not "
        "zero. If the records begin earlier, the rate may be too high: give "
        "retirements_first_year.",
        "Registerets første uttak er fra {year}, så fornyelsen før det er ukjent, ikke null. "
        "Ble uttak ført fra et tidligere år, kan takten være for høy: oppgi "
        "retirements_first_year.",
    ),
    "failure_years_missing": (
        "The failure rate per {unit} rests on {count} of the last {wanted} years.",
        "Feilraten per {unit} bygger på {count} av de siste {wanted} årene.",
    ),
    "renewal_years_missing": (
        "The renewal rate by {unit} rests on {count} of the last {wanted} years.",
        "Fornyelsestakten i {unit} bygger på {count} av de siste {wanted} årene.",
    ),
    "few_failures": (
        "The rate per {unit} rests on few failures ({count}), so chance may decide the verdict.",
        "Raten per {unit} bygger på få feil ({count}), så tilfeldigheter kan avgjøre vurderingen.",
    ),
    "no_target": (
        "No target per {unit} is set. The default of 0.05 per km is for water mains only.",
        "Det er ikke satt noe mål per {unit}. Standardmålet på 0,05 per km gjelder bare vann.",
    ),
    "retired_above_stock": (
        "{name}: more was retired in a year than stood at its start. Check the units.",
        "{name}: mer ble tatt ut på ett år enn det som sto ved årets start. Kontroller enhetene.",
    ),
    "split_on_failure_history": (
        "Failure history decides what is in {names}. That lowers the rate of those that have not "
        "failed and inflates that of those that have, so go by the pooled rate.",
        "Feilhistorikk avgjør hva som hører til {names}. Det senker raten for dem uten feil og "
        "blåser opp raten for dem med feil, så bruk den samlede raten.",
    ),
    "leak_detection": (
        "An active search for leaks raises the count of repairs, though the network is no worse.",
        "Aktivt lekkasjesøk gir flere reparasjoner uten at nettet er blitt dårligere.",
    ),
    "no_water_grade": (
        "The water benchmark needs both a renewal rate and a repair rate per km.",
        "Tilstandsvurderingen for vann krever både fornyelsestakt og reparasjoner per km.",
    ),
}


def _filled(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    shown = {name: t.exact(v) if isinstance(v, float) else v for name, v in values.items()}
    if "unit" in values:
        shown["unit"] = t.pair(*UNITS[str(values["unit"])])
    return t.pair(*_MESSAGES[code]).format(**shown)


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_filled(Locale("en"), code, values), values=values)


def in_language(t: Locale, found: Notice) -> str:
    known = found.code in _MESSAGES
    return _filled(t, found.code, found.values) if known else of_cohort_set(t, found)
