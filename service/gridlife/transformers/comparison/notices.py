"""The comparison's warnings and the changes in its reruns, in English and Norwegian."""

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

_MODELS: dict[str, Pair] = {
    "insulation_ageing": ("insulation ageing", "aldring av isolasjonen"),
    "local_breakdown": ("local breakdown", "lokalt isolasjonssammenbrudd"),
    "core_currents": ("core currents", "sirkulerende kjernestrømmer"),
}

_WARNINGS: dict[str, Pair] = {
    "probability_sum_above_one": (
        "{alternative}: the failure probabilities sum to {percent} %, because each measure starts "
        "afresh as if no failure had come. Read the simulation instead.",
        "{alternative}: sviktsannsynlighetene summerer seg til {percent} %, fordi hvert tiltak "
        "starter på nytt som om ingen svikt hadde skjedd. Les simuleringen i stedet.",
    ),
    "high_failure_probability": (
        "{alternative}: failure is likely ({percent} %), and the deterministic form counts nothing "
        "that follows one. Read the simulation beside it.",
        "{alternative}: svikt er sannsynlig ({percent} %), og den deterministiske beregningen tar "
        "ikke med noe av det som følger etter en svikt. Les simuleringen ved siden av.",
    ),
    "effect_beyond_economic_life": (
        "{alternative}: {measure} is paid for {life} years, but its effect is credited for "
        "{years}. Repeat the measure, or give lasts_years.",
        "{alternative}: {measure} er betalt for {life} år, men virkningen er regnet med i "
        "{years}. Gjenta tiltaket, eller oppgi lasts_years.",
    ),
    "grade_better_than_paper": (
        "{measure} is taken to give grade {grade}, but paper with DP {dp} is in grade "
        "{paper_grade}, and treating the oil does not restore paper.",
        "{measure} er antatt å gi karakter {grade}, men papir med DP {dp} har karakter "
        "{paper_grade}, og behandling av oljen gjenoppretter ikke papiret.",
    ),
    "paper_not_checked": (
        "{measure} is taken to give grade {grade}. Treating the oil does not restore paper: give "
        "paper_dp to check that the paper allows it.",
        "{measure} er antatt å gi karakter {grade}. Behandling av oljen gjenoppretter ikke "
        "papiret: oppgi paper_dp for å kontrollere at papiret tillater det.",
    ),
    "grade_restored_repeatedly": (
        "{alternative} returns to grade {grade} or better more than once on the same paper. Paper "
        "ageing cannot be undone, so that is optimistic.",
        "{alternative} går tilbake til karakter {grade} eller bedre mer enn én gang med samme "
        "papir. Aldring av papir kan ikke reverseres, så det er optimistisk.",
    ),
    "measure_shortens_life": (
        "{alternative}: {measure} leaves a mean life of {after} years for {model}, against "
        "{before} without it. Check the state after the measure.",
        "{alternative}: {measure} gir en forventet levetid på {after} år for {model}, mot "
        "{before} uten tiltaket. Kontroller tilstanden etter tiltaket.",
    ),
    "measure_better_than_new": (
        "{measure} leaves a mean life of {after} years for {model}, but a new unit is given only "
        "{new}. Check the state after the measure, and the new unit's.",
        "{measure} gir en forventet levetid på {after} år for {model}, men en ny enhet har fått "
        "bare {new}. Kontroller tilstanden etter tiltaket og den nye enhetens.",
    ),
    "measure_not_counted": (
        "{measure} bears only on failures that are not counted, so it has its cost and no benefit.",
        "{measure} virker bare på svikt som ikke er regnet med, så tiltaket har kostnad, men ingen "
        "nytte.",
    ),
    "known_risk_left_out": (
        "The stored data give {model} a mean life of {mean} years, but it is left out. The "
        "unit looks safer than it is.",
        "Lagrede data gir {model} en forventet levetid på {mean} år, men den er utelatt. "
        "Enheten ser tryggere ut enn den er.",
    ),
    "risk_before_first_year": (
        "The unit is taken to last until {first_year}, but fails before then with a probability "
        "of {percent} %. That risk is in none of the figures.",
        "Enheten er antatt å vare til {first_year}, men svikter før den tid med en sannsynlighet "
        "på {percent} %. Den risikoen er ikke med i noen av tallene.",
    ),
    "years_start_late": (
        "Time runs from the day of the data, so a measure falls {months} months after 1 January of "
        "its year. Make {next_year} the first year to follow the calendar.",
        "Tiden løper fra datoen for dataene, så et tiltak faller {months} måneder etter 1. januar "
        "i sitt år. Sett {next_year} som første år for å følge kalenderen.",
    ),
    "model_not_counted": (
        "Failures from {model} are not counted, which undervalues replacement.",
        "Svikt som skyldes {model}, er ikke regnet med, og det undervurderer utskifting.",
    ),
    "models_independent": (
        "The failure models are taken to be independent, although one damage can lead to another.",
        "Sviktmodellene er antatt å være uavhengige, selv om én skade kan føre til en annen.",
    ),
    "new_unit_assumed": (
        "For {model}, a new unit is given the study's example: a mean life of {mean} years and a "
        "10th percentile of {p10}. Give new_unit to use your own.",
        "For {model} har en ny enhet fått studiens eksempel: forventet levetid {mean} år og "
        "10-persentil {p10}. Oppgi new_unit for å bruke egne tall.",
    ),
    "no_outage_cost": (
        "A failure has no outage cost. Give interruption, production or outage_cost.",
        "En svikt har ingen avbruddskostnad. Oppgi interruption, production eller outage_cost.",
    ),
    "failure_renews_cheaply": (
        "In the simulation, {scenario} leaves the unit as new for {repair}, while a replacement "
        "costs {replacement}. That favours waiting; set unit_replaced to false for a repair.",
        "I simuleringen gjør {scenario} enheten som ny for {repair}, mens en utskifting koster "
        "{replacement}. Det favoriserer å vente; sett unit_replaced til false for en reparasjon.",
    ),
    "close_in_cost_not_in_risk": (
        "{other} costs only {percent} % more than {cheapest}, with a failure probability of "
        "{other_risk} % against {risk} %. Safety, environment and reputation are not priced.",
        "{other} koster bare {percent} % mer enn {cheapest}, med en sviktsannsynlighet på "
        "{other_risk} % mot {risk} %. Sikkerhet, miljø og omdømme er ikke prissatt.",
    ),
    "cheapest_depends_on_judgement": (
        "{other} is cheaper than {cheapest} in {count} of the {total} reruns with one judgement "
        "changed.",
        "{other} er billigere enn {cheapest} i {count} av {total} omkjøringer der én vurdering er "
        "endret.",
    ),
    "ranking_depends_on_judgement": (
        "The order of the alternatives changes in {count} of the {total} reruns, but {cheapest} "
        "stays the cheapest.",
        "Rekkefølgen av alternativene endres i {count} av {total} omkjøringer, men {cheapest} er "
        "fortsatt billigst.",
    ),
    "simulation_disagrees": (
        "{cheapest} is the cheapest in the deterministic form, but {other} is in the simulation, "
        "which also counts what follows a failure.",
        "{cheapest} er billigst i den deterministiske beregningen, men {other} er billigst i "
        "simuleringen, som også tar med det som følger etter en svikt.",
    ),
}

_CHANGES: dict[str, Pair] = {
    "grade_today": ("The grade today is {grade}", "Karakteren i dag er {grade}"),
    "grade_after_measure": ("Grade after a measure: {grades}", "Karakter etter tiltak: {grades}"),
    "effect_share": (
        "Measures change the consequences by {percent} % of what is assumed",
        "Tiltakene endrer konsekvensene med {percent} % av det som er antatt",
    ),
    "effect_for_economic_life": (
        "Measures change the consequences only during their economic life",
        "Tiltakene endrer konsekvensene bare i sin økonomiske levetid",
    ),
    "life_today": (
        "The remaining life for {model} is {percent} % of the estimate",
        "Restlevetiden for {model} er {percent} % av anslaget",
    ),
    "p10_today": (
        "The 10th percentile for {model} is {percent} % of the estimate",
        "10-persentilen for {model} er {percent} % av anslaget",
    ),
    "life_after_measure": (
        "The life after a measure for {model} is {percent} % of the estimate",
        "Levetiden etter tiltak for {model} er {percent} % av anslaget",
    ),
    "p10_after_measure": (
        "The 10th percentile after a measure for {model} is {percent} % of the estimate",
        "10-persentilen etter tiltak for {model} er {percent} % av anslaget",
    ),
}

MESSAGES = _WARNINGS | _CHANGES


def notice(code: str, **values: str | int | float) -> Notice:
    return Notice(code=code, message=_filled(Locale("en"), code, values), values=values)


def in_language(t: Locale, found: Notice) -> str:
    """A notice of another subject's keeps its own message."""
    return _filled(t, found.code, found.values) if found.code in MESSAGES else found.message


def _filled(t: Locale, code: str, values: dict[str, str | int | float]) -> str:
    shown = {name: t.exact(v) if isinstance(v, float) else v for name, v in values.items()}
    if "model" in values:
        shown["model"] = t.pair(*_MODELS[str(values["model"])])
    return t.pair(*MESSAGES[code]).format(**shown)
