"""The warnings of a calibration, in English and Norwegian."""

from gridlife.cohorts.sets.wording import of_cohort_set
from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_TEXTS: dict[str, Pair] = {
    "circular": (
        "The method is circular: the curve largely mirrors the renewal rate put in, and "
        "{simulated_percent} % of the quantity behind it is retired by simulation. It expresses a "
        "policy, not physical life. A forecast from it cannot justify that rate, and need not "
        "return it.",
        "Metoden er sirkulær: kurven speiler i stor grad fornyelsestakten som er lagt inn, og "
        "{simulated_percent} % av mengden bak den er tatt ut ved simulering. Den uttrykker en "
        "strategi, ikke fysisk levetid. En prognose fra den kan ikke begrunne takten, og behøver "
        "ikke gi den tilbake.",
    ),
    "few_assets": (
        "Assets in service: only {count}. Single assets decide the curve.",
        "Enheter i drift: bare {count}. Enkeltenheter avgjør kurven.",
    ),
    "lifetime_from_models": (
        "The cohort has no lifetime of its own, so the expert's curve is the stored lifetime model "
        "for its kind and material.",
        "Kohorten har ingen egen levetid, så ekspertkurven er den lagrede levetidsmodellen for "
        "dens type og materiale.",
    ),
    "no_history": (
        "No retirements are recorded, so the curve rests on the rate and the ages alone.",
        "Ingen uttak er registrert, så kurven bygger bare på takten og aldrene.",
    ),
    "window_assumed": (
        "Retirements are taken as fully recorded from {year}, the year of the first. If not, give "
        "observed_from_year: it changes the maximum-likelihood and Kaplan-Meier curves.",
        "Uttak regnes som fullt registrert fra {year}, året for det første. Oppgi ellers "
        "observed_from_year: det endrer sannsynlighetsmaksimeringen og Kaplan-Meier.",
    ),
    "retired_before_window": (
        "Retirements before {year} that are left out of every curve: {count}.",
        "Uttak før {year} som er utelatt fra alle kurvene: {count}.",
    ),
    "earlier_retirements_unknown": (
        "Assets retired before {year} are missing from the calibrated curve, which makes no "
        "correction for them. The oldest asset was then {age_years} years old.",
        "Enheter tatt ut før {year} mangler i den kalibrerte kurven, som ikke korrigerer for dem. "
        "Den eldste enheten var da {age_years} år.",
    ),
    "records_end_early": (
        "No retirement is recorded after {year}. If the records stop there, set first_year to the "
        "year after, or the lives come out too long.",
        "Ingen uttak er registrert etter {year}. Slutter dataene der, må first_year settes til "
        "året etter, ellers blir levetidene for lange.",
    ),
    "year_not_over": (
        "The records count as complete through {year}, which is not over. Retirements still to "
        "come would shorten the lives.",
        "Dataene regnes som fullstendige ut {year}, som ikke er omme. Uttak som gjenstår, vil gi "
        "kortere levetider.",
    ),
    "chosen_by_failures": (
        "The cohort is chosen by failure history, yet its assets count as members all their lives. "
        "That biases the maximum-likelihood and Kaplan-Meier curves.",
        "Kohorten er valgt etter feilhistorikk, men enhetene regnes som medlemmer hele livet. Det "
        "gir skjevhet i sannsynlighetsmaksimeringen og Kaplan-Meier.",
    ),
    "youngest_first": (
        "In {percent} % of the draws the selection band gave no centre, and the method then "
        "retires the youngest first. Widen the band, and keep lower_percent well above 0.",
        "I {percent} % av trekningene ga utvalgsbåndet ikke noe midtpunkt, og metoden tar da ut "
        "de yngste først. Utvid båndet, og hold lower_percent godt over 0.",
    ),
    "few_replications": (
        "Replications: only {count}. The medians and ranges depend on the seed.",
        "Gjentak: bare {count}. Medianene og spennene avhenger av frøet.",
    ),
    "no_usable_curve": (
        "No Herz curve passes through the ages {t100_years}, {t50_years} and {t10_years} years. "
        "They must rise, and the last must be less than 9 times as far from the first as the "
        "middle one is, yet not almost at the middle one.",
        "Ingen Herz-kurve går gjennom aldrene {t100_years}, {t50_years} og {t10_years} år. De må "
        "stige, og den siste må ligge mindre enn 9 ganger så langt fra den første som den "
        "midterste gjør, men ikke nesten på den midterste.",
    ),
    "falling_hazard": (
        "The calibrated curve has a hazard that falls with age.",
        "Den kalibrerte kurven har en uttaksrate som faller med alderen.",
    ),
    "poor_herz_shape": (
        "The curve through the three ages is up to {points} percentage points from the simulated "
        "one. Compare them before using it.",
        "Kurven gjennom de tre aldrene ligger opptil {points} prosentpoeng fra den simulerte. "
        "Sammenlign dem før den brukes.",
    ),
    "differs_from_records": (
        "The calibrated median life, {calibrated_years} years, lies outside the {low_years} to "
        "{high_years} years that the records alone support.",
        "Kalibrert median levetid, {calibrated_years} år, ligger utenfor de {low_years} til "
        "{high_years} årene som dataene alene gir støtte for.",
    ),
    "thin_risk_set": (
        "Kaplan-Meier steps that rest on fewer than ten assets: {steps}. Spans of age with no "
        "asset observed: {gaps}.",
        "Trinn i Kaplan-Meier som bygger på færre enn ti enheter: {steps}. Aldersspenn uten "
        "observerte enheter: {gaps}.",
    ),
    "few_failures": (
        "The maximum-likelihood estimate rests on few retirements, and may be less sure than its "
        "interval says.",
        "Sannsynlighetsmaksimeringen bygger på få uttak og kan være mer usikker enn intervallet "
        "viser.",
    ),
    "wide_interval": (
        "The records say little: the maximum-likelihood median is unsure by over a factor of 3.",
        "Dataene sier lite: medianen fra sannsynlighetsmaksimeringen er usikker med mer enn en "
        "faktor på 3.",
    ),
    "extrapolated": (
        "The maximum-likelihood median lies beyond the oldest age observed.",
        "Medianen fra sannsynlighetsmaksimeringen ligger over høyeste observerte alder.",
    ),
    "no_young_units": (
        "No young assets were observed, so the start of the maximum-likelihood curve is assumed.",
        "Ingen unge enheter er observert, så starten på kurven fra sannsynlighetsmaksimeringen er "
        "antatt.",
    ),
    "resistance_time_estimated": (
        "The maximum-likelihood c is estimated from the earliest retirement, and errs high. Fix it "
        "with resistance_time_years if you know it.",
        "c i sannsynlighetsmaksimeringen er estimert fra det tidligste uttaket og blir for høy. "
        "Oppgi resistance_time_years om den er kjent.",
    ),
}


def _written(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    shown = {
        name: v if isinstance(v, str) or name == "year" else t.exact(v)
        for name, v in values.items()
    }
    return t.pair(*_TEXTS[code]).format(**shown)


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_written(Locale("en"), code, values), values=values)


def sentence(t: Locale, warning: Notice) -> str:
    """A warning in the reader's language."""
    if warning.code in _TEXTS:
        return _written(t, warning.code, warning.values)
    return of_cohort_set(t, warning)
