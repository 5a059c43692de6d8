"""Names and figures of transformers, in the reader's language."""

from collections.abc import Mapping, Sequence
from datetime import date

from gridlife.kit.locale import MISSING, NBSP, Locale, Phrase, in_sentence
from gridlife.kit.schemas import ParameterVersion
from gridlife.transformers.condition.findings import GradedValue, SampledValue
from gridlife.transformers.life.schemas import ModelState
from gridlife.transformers.oil_samples.readings import Reading

MODELS: dict[str, Phrase] = {
    "insulation_ageing": Phrase("Insulation ageing"),
    "local_breakdown": Phrase("Local breakdown"),
    "core_currents": Phrase("Core currents"),
}
GRADES: dict[str, Phrase] = {
    "1": Phrase("no sign of weakening"),
    "2": Phrase("some degradation"),
    "3": Phrase("extensive degradation"),
    "4": Phrase("critical"),
    "5": Phrase("failed or spent"),
}
PARAMETERS: dict[str, Phrase] = {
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
FACTORS: dict[str, Phrase] = {
    "hot_spot_table": Phrase("A hotter winding"),
    "hot_spot_paper_formula": Phrase("A hotter winding"),
    "upgraded_paper": Phrase("Thermally upgraded paper"),
    "leakage_flux": Phrase("Leakage flux"),
    "no_surge_arrester": Phrase("No surge arrester"),
    "out_of_phase_closing": Phrase("Out-of-phase closing"),
    "closing_onto_earth": Phrase("Closing onto earthing equipment"),
}
_UNITS: dict[str, Phrase] = {"ppm/year": Phrase("ppm/year"), "ml/day": Phrase("ml/day")}
_SUBSCRIPTS = str.maketrans("2346", "₂₃₄₆")


def named(t: Locale, names: Mapping[str, Phrase], code: str) -> str:
    """A code that the owner has added is shown as words."""
    return t(names[code]) if code in names else code.replace("_", " ").capitalize()


def term(t: Locale, terms: Mapping[str, tuple[str, str]], code: str) -> str:
    return t.stored(*terms[code]) if code in terms else named(t, {}, code)


def model(t: Locale, code: str) -> str:
    return named(t, MODELS, code)


def formula(gas: str) -> str:
    return gas.upper().translate(_SUBSCRIPTS)


def parameter(t: Locale, code: str) -> str:
    if code.endswith("_ml_per_day"):
        gas = parameter(t, code.removesuffix("_ml_per_day"))
        return t.pair(f"{gas} rate", f"Gassrate for {in_sentence(gas)}")
    return formula(code) if "/" in code else named(t, PARAMETERS, code)


def grade(t: Locale, given: str) -> str:
    if given == "new":
        return t("as new")
    return f"{t('grade')}{NBSP}{given.replace('-', '−')}"


def with_unit(t: Locale, figure: str, unit: str) -> str:
    return f"{figure}{NBSP}{t.named(_UNITS, unit)}" if unit else figure


def reading(t: Locale, given: Reading | None) -> str:
    if given is None:
        return MISSING
    return ("" if given.exact else given.relation + NBSP) + t.exact(given.value)


def figure(t: Locale, value: SampledValue, digits: int = 6) -> str:
    """The number, or the bounds that it is known to lie within."""
    if value.value is not None:
        return t.brief(value.value, digits)
    low, high = t.brief(value.at_least, digits), t.brief(value.at_most, digits)
    if value.at_most is None:
        return f">{NBSP}{low}" if value.at_least else t("undetermined")
    return f"{low} {t('to')} {high}" if value.at_least else f"<{NBSP}{high}"


def sampled(t: Locale, value: SampledValue) -> str:
    """A rate is rounded, but never onto the limit that it has passed."""
    digits = 3 if "/day" in value.unit or value.parameter == "oxidation_index" else 7
    if isinstance(value, GradedValue) and figure(t, value, digits) == t.exact(value.limit):
        digits = 7
    return with_unit(t, figure(t, value, digits), value.unit)


def probability(t: Locale, share: float) -> str:
    """Small ones keep a decimal, and none is shown as impossible or certain."""
    if share < 0.001:
        return f"<{NBSP}{t.percent(0.001, 1)}"
    if 0.995 <= share <= 1 + 1e-9:
        return f">{NBSP}{t.percent(0.99)}"
    return t.percent(share, 1 if share < 0.0995 else 0)


def state(t: Locale, given: ModelState) -> str:
    if given.grade is not None:
        return grade(t, given.grade)
    mean, tenth = t.exact(given.mean_years), t.exact(given.p10_years)
    return t("mean life {mean} years, 10th percentile {tenth}", mean=mean, tenth=tenth)


def parameter_sets(t: Locale, used: Sequence[ParameterVersion]) -> str | None:
    version = t("version")
    return "; ".join(f"{each.kind}: {each.name}, {version} {each.version}" for each in used) or None


def dated(t: Locale, day: date | None) -> str:
    """Short, for a table."""
    if day is None:
        return MISSING
    return t.short_date(day)
