"""What reports and notices call the failure models, and all that is measured or done to a unit."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from functools import partial

from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import Shown, Values

_MODELS: dict[str, Phrase] = {
    "insulation_ageing": Phrase("Insulation ageing"),
    "local_breakdown": Phrase("Local breakdown"),
    "core_currents": Phrase("Core currents"),
}
_PARAMETERS: dict[str, Phrase] = {
    "h2": Phrase("Hydrogen"),
    "ch4": Phrase("Methane"),
    "c2h2": Phrase("Acetylene"),
    "c2h4": Phrase("Ethylene"),
    "c2h6": Phrase("Ethane"),
    "co": Phrase("Carbon monoxide"),
    "co2": Phrase("Carbon dioxide"),
    "o2": Phrase("Oxygen"),
    "n2": Phrase("Nitrogen"),
    "tdcg": Phrase("Total combustible gas"),
    "acidity_mg_koh_per_g": Phrase("Acidity"),
    "interfacial_tension_mn_per_m": Phrase("Interfacial tension"),
    "breakdown_kv": Phrase("Breakdown voltage"),
    "water_ppm": Phrase("Water as measured"),
    "water_at_60c_ppm": Phrase("Water at 60 °C"),
    "inhibitor_percent": Phrase("Inhibitor"),
    "colour": Phrase("Colour"),
    "dissipation_factor": Phrase("Dissipation factor"),
    "water_in_paper_percent": Phrase("Water in the paper"),
    "furfural_ppm": Phrase("Furfural"),
    "paper_dp": Phrase("The paper's DP"),
    "oxidation_index": Phrase("Oxidation index"),
}
_FACTORS: dict[str, Phrase] = {
    "hot_spot_table": Phrase("A hotter winding"),
    "hot_spot_paper_formula": Phrase("A hotter winding"),
    "upgraded_paper": Phrase("Thermally upgraded paper"),
    "leakage_flux": Phrase("Leakage flux"),
    "no_surge_arrester": Phrase("No surge arrester"),
    "out_of_phase_closing": Phrase("Out-of-phase closing"),
    "closing_onto_earth": Phrase("Closing onto earthing equipment"),
}
_MEASURES: dict[str, Phrase] = {
    "regenerate": Phrase("Regenerate the oil"),
    "rehabilitate core": Phrase("Rehabilitate the core"),
    "monitor": Phrase("Fit a gas monitor"),
    "replace": Phrase("Replace"),
}
_SUBSCRIPTS = str.maketrans("2346", "₂₃₄₆")


def in_words(t: Locale, names: Mapping[str, Phrase], code: str) -> str:
    """A code that the owner has added is shown as words."""
    return t.named(names, code, code.replace("_", " ").capitalize())


def model_name(t: Locale, code: str) -> str:
    return in_words(t, _MODELS, code)


def factor_name(t: Locale, code: str) -> str:
    return in_words(t, _FACTORS, code)


def measure_name(t: Locale, name: str) -> str:
    """A name that the user gave stays as it is."""
    return t.named(_MEASURES, name)


def formula(gas: str) -> str:
    return gas.upper().translate(_SUBSCRIPTS)


def parameter_name(t: Locale, code: str) -> str:
    if code.endswith("_ml_per_day"):
        gas = in_sentence(parameter_name(t, code.removesuffix("_ml_per_day")))
        return t("{gas} rate", gas=gas).capitalize()
    return formula(code) if "/" in code else in_words(t, _PARAMETERS, code)


def _parameters(t: Locale, codes: str) -> str:
    return ", ".join(in_sentence(parameter_name(t, code)) for code in codes.split(", "))


def _day(t: Locale, day: str) -> str:
    return t.date(date.fromisoformat(day)) if day[:1].isdigit() else day


def _figure(t: Locale, written: str, digits: int) -> str:
    low, _, high = re.sub(
        r"\d+\.\d+(e[-+]\d+)?", lambda found: t.brief(float(found[0]), digits), written
    ).partition(" to ")
    return t("{low} to {high}", low=low, high=high) if high else low


def _each(show: Callable[[Locale, str], str], *names: str) -> Shown:
    def shown(name: str, t: Locale, values: Values) -> str:
        return show(t, str(values[name]))

    return {name: partial(shown, name) for name in names}


def figures(*names: str, digits: int = 12) -> Shown:
    """For values that may be written as bounds: `0.09`, `<0.5` or `0.1 to 0.2`."""
    return _each(partial(_figure, digits=digits), *names)


NAMES_IN_NOTICES: Shown = {
    **_each(lambda t, code: in_sentence(model_name(t, code)), "model"),
    **_each(factor_name, "factor"),
    **_each(parameter_name, "parameter"),
    **_each(_parameters, "parameters"),
    **_each(_day, "since", "sampled_on", "before_on", "treated_on", "estimated_on", "done_on"),
}
