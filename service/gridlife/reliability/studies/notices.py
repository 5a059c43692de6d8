"""The studies' own warnings, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice
from gridlife.reliability.indices.report.notices import notice_text as model_notice_text

_MESSAGES: dict[str, Pair] = {
    "not_converged": (
        "The calibration did not converge: the frequency is {frequency_percent} % off and the "
        "duration {duration_percent} %. No parameter set is offered.",
        "Kalibreringen konvergerte ikke: hyppigheten avviker med {frequency_percent} % og "
        "varigheten med {duration_percent} %. Det foreslås ikke noe parametersett.",
    ),
    "rate_factor_far": (
        "The rates were multiplied by {factor}, which is outside 0.5 to 2. Check that the "
        "statistics cover the same feeders and kinds of outage as the model.",
        "Feilratene er ganget med {factor}, som er utenfor 0,5 til 2. Kontroller at statistikken "
        "gjelder de samme avgangene og avbruddstypene som modellen.",
    ),
    "time_factor_far": (
        "The times were multiplied by {factor}, which is outside 0.5 to 2. Check for major event "
        "days in the statistics, and for switches and ties missing from the model.",
        "Tidene er ganget med {factor}, som er utenfor 0,5 til 2. Se etter ekstremdager i "
        "statistikken, og etter brytere og reserveforbindelser som mangler i modellen.",
    ),
    "rates_outside_the_set": (
        "{percent} % of the modelled SAIFI comes from rates given in the network or predicted from "
        "the register. These are not scaled, so the set's rates take up the whole difference.",
        "{percent} % av beregnet SAIFI kommer fra feilrater som er oppgitt i nettet eller beregnet "
        "fra registeret. De skaleres ikke, så ratene i parametersettet tar hele avviket.",
    ),
    "switching_crosses_momentary": (
        "Scaling took a switching time across three minutes, which changes what counts as a "
        "sustained interruption. Check that the time is realistic.",
        "Skaleringen førte en koblingstid forbi tre minutter, og det endrer hva som regnes som "
        "langvarige avbrudd. Kontroller at tiden er realistisk.",
    ),
    "short_repairs_too_long": (
        "A mean repair time of faults under five hours has become {minutes} minutes. Long faults "
        "are probably more common than the set assumes.",
        "En midlere reparasjonstid for feil under fem timer er blitt {minutes} minutter. Lange "
        "feil er trolig vanligere enn parametersettet antar.",
    ),
    "customers_differ": (
        "The observed figures imply {observed} customers, and the model has {model}. The "
        "calibration meets the index and the total halfway.",
        "De observerte tallene tilsier {observed} kunder, og modellen har {model}. Kalibreringen "
        "legger seg midt mellom indeksen og totalen.",
    ),
    "feeders_outside_range": (
        "Feeders whose fault count lies outside the range that chance explains: {count} of "
        "{total}. The whole can fit while single feeders do not.",
        "Avganger der antall feil ligger utenfor det tilfeldigheter forklarer: {count} av {total}. "
        "Helheten kan stemme selv om enkeltavganger ikke gjør det.",
    ),
    "not_validated": (
        "The fit has not been tried on other years. A few years of statistics scatter widely.",
        "Tilpasningen er ikke prøvd mot andre år. Få år med statistikk gir stor spredning.",
    ),
    "validation_off": (
        "In the years not fitted to, the frequency is {frequency_percent} % off and the duration "
        "{duration_percent} %.",
        "I årene som ikke er brukt i tilpasningen, avviker hyppigheten med {frequency_percent} % "
        "og varigheten med {duration_percent} %.",
    ),
    "changes_limited": (
        "Parameters that could not be changed as far as asked: {count}. The switching times keep "
        "their order, and shares stay within 100 %.",
        "Parametere som ikke kunne endres så mye som ønsket: {count}. Koblingstidene beholder "
        "rekkefølgen, og andeler holdes innenfor 100 %.",
    ),
    "not_priced": (
        "No tariff was chosen, so savings, payback and present value are not calculated.",
        "Det er ikke valgt kostnadssatser, så besparelse, tilbakebetalingstid og nåverdi er ikke "
        "beregnet.",
    ),
    "measure_without_effect": (
        "{scenario}: measure {measure} changes nothing. Either the fault-rate set has the same "
        "factor before and after, or the measure restores nobody sooner.",
        "{scenario}: tiltak {measure} endrer ingenting. Enten har parametersettet samme faktor før "
        "og etter, eller så gir tiltaket ingen strømmen raskere tilbake.",
    ),
    "measure_makes_worse": (
        "{scenario}: measure {measure} adds more outage time than it removes.",
        "{scenario}: tiltak {measure} gir mer avbruddstid enn det fjerner.",
    ),
    "scenario_without_cost": (
        "{scenario}: no cost is given, so the present value is the benefit alone.",
        "{scenario}: ingen kostnad er oppgitt, så nåverdien er bare nytten.",
    ),
    "clearing_wasted": (
        "{scenario}: a corridor is cleared beside a line that is then cabled.",
        "{scenario}: traseen ryddes langs en linje som deretter kables.",
    ),
    "device_never_fails": (
        "{scenario}: a new device has no fault rate, which overstates its benefit.",
        "{scenario}: en ny bryter har ingen feilrate, så nytten blir overvurdert.",
    ),
    "repair_time_kept": (
        "{scenario}: the cable keeps the overhead line's repair time. Cables usually take longer.",
        "{scenario}: kabelen beholder luftlinjens reparasjonstid. Kabler tar vanligvis lengre tid.",
    ),
    "covered_beats_cable": (
        "{scenario}: the set lets covered conductor fail less than cable. Its faults are often "
        "logged as those of bare line, so the benefit is probably overstated.",
        "{scenario}: i parametersettet har belagt line færre feil enn kabel. Feilene føres ofte på "
        "blank line, så nytten er trolig overvurdert.",
    ),
    "corridor_upper_bound": (
        "{scenario}: all weather faults are taken to go, which is the most that clearing can give.",
        "{scenario}: alle værfeil antas å forsvinne, og det er det meste rydding kan gi.",
    ),
    "wear_held_level": (
        "{scenario}: the wear outages saved are held at today's level in all years, though both "
        "the old line and the new would age. A cost-benefit analysis follows them year by year.",
        "{scenario}: sparte slitasjefeil holdes på dagens nivå i alle år, selv om både gammel og "
        "ny linje eldes. En nytte-kostnadsanalyse følger dem år for år.",
    ),
}


def _text(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    def shown(value: str | int | float) -> str:
        if isinstance(value, str):
            return t.quote(value)
        return t.number(value) if isinstance(value, int) else t.brief(round(value, 3))

    return t.pair(*_MESSAGES[code]).format(**{name: shown(value) for name, value in values.items()})


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_text(Locale("en"), code, values), values=values)


def notice_text(t: Locale, warning: Notice) -> str:
    if warning.code in _MESSAGES:
        return _text(t, warning.code, warning.values)
    return model_notice_text(t, warning)
