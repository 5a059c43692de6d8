"""Names and figures of transformers, in the reader's language."""

from collections.abc import Mapping, Sequence
from datetime import date

from gridlife.kit.report import Locale, Phrase
from gridlife.kit.report.locale import MISSING, NBSP
from gridlife.kit.schemas import ParameterVersion
from gridlife.transformers.condition.findings import GradedValue, SampledValue
from gridlife.transformers.life.schemas import ModelState
from gridlife.transformers.oil_samples.readings import Reading

MODELS: dict[str, Phrase] = {
    "insulation_ageing": ("Insulation ageing", "Aldring av isolasjonen"),
    "local_breakdown": ("Local breakdown", "Lokalt isolasjonssammenbrudd"),
    "core_currents": ("Core currents", "Sirkulerende kjernestrømmer"),
}
GRADES: dict[str, Phrase] = {
    "1": ("no sign of weakening", "ingen tegn til svekkelse"),
    "2": ("some degradation", "noe nedbrytning"),
    "3": ("extensive degradation", "utbredt nedbrytning"),
    "4": ("critical", "kritisk"),
    "5": ("failed or spent", "sviktet eller utbrukt"),
}
PARAMETERS: dict[str, Phrase] = {
    "h2": ("Hydrogen", "Hydrogen"),
    "ch4": ("Methane", "Metan"),
    "c2h2": ("Acetylene", "Acetylen"),
    "c2h4": ("Ethylene", "Etylen"),
    "c2h6": ("Ethane", "Etan"),
    "co": ("Carbon monoxide", "Karbonmonoksid"),
    "co2": ("Carbon dioxide", "Karbondioksid"),
    "o2": ("Oxygen", "Oksygen"),
    "n2": ("Nitrogen", "Nitrogen"),
    "tdcg": ("Total combustible gas", "Sum brennbare gasser"),
    "acidity_mg_koh_per_g": ("Acidity", "Syretall"),
    "interfacial_tension_mn_per_m": ("Interfacial tension", "Grenseflatespenning"),
    "breakdown_kv": ("Breakdown voltage", "Gjennomslagsspenning"),
    "water_ppm": ("Water as measured", "Målt vanninnhold"),
    "water_at_60c_ppm": ("Water at 60 °C", "Vanninnhold ved 60 °C"),
    "inhibitor_percent": ("Inhibitor", "Inhibitorinnhold"),
    "colour": ("Colour", "Farge"),
    "dissipation_factor": ("Dissipation factor", "Tapsfaktor"),
    "water_in_paper_percent": ("Water in the paper", "Vann i papiret"),
    "furfural_ppm": ("Furfural", "Furfural"),
    "paper_dp": ("The paper's DP", "Papirets DP-verdi"),
    "oxidation_index": ("Oxidation index", "Oksidasjonsindeks"),
}
FACTORS: dict[str, Phrase] = {
    "hot_spot_table": ("A hotter winding", "Varmere vikling"),
    "hot_spot_paper_formula": ("A hotter winding", "Varmere vikling"),
    "upgraded_paper": ("Thermally upgraded paper", "Termisk oppgradert papir"),
    "leakage_flux": ("Leakage flux", "Lekkfluks"),
    "no_surge_arrester": ("No surge arrester", "Manglende overspenningsavleder"),
    "out_of_phase_closing": ("Out-of-phase closing", "Feilfasing"),
    "closing_onto_earth": ("Closing onto earthing equipment", "Innkobling mot jordingsapparat"),
}
_UNITS: dict[str, Phrase] = {"ppm/year": ("ppm/year", "ppm/år"), "ml/day": ("ml/day", "ml/døgn")}
_SUBSCRIPTS = str.maketrans("2346", "₂₃₄₆")


def named(t: Locale, names: Mapping[str, Phrase], code: str) -> str:
    """A code that the owner has added is shown as words."""
    return t(*names[code]) if code in names else code.replace("_", " ").capitalize()


def in_sentence(name: str) -> str:
    return name[:1].lower() + name[1:]


def model(t: Locale, code: str) -> str:
    return named(t, MODELS, code)


def formula(gas: str) -> str:
    return gas.upper().translate(_SUBSCRIPTS)


def parameter(t: Locale, code: str) -> str:
    if code.endswith("_ml_per_day"):
        gas = parameter(t, code.removesuffix("_ml_per_day"))
        return t(f"{gas} rate", f"Gassrate for {in_sentence(gas)}")
    return formula(code) if "/" in code else named(t, PARAMETERS, code)


def grade(t: Locale, given: str) -> str:
    if given == "new":
        return t("as new", "som ny")
    return f"{t('grade', 'karakter')}{NBSP}{given.replace('-', '−')}"


def with_unit(t: Locale, figure: str, unit: str) -> str:
    return f"{figure}{NBSP}{t(*_UNITS.get(unit, (unit, unit)))}" if unit else figure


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
        return f">{NBSP}{low}" if value.at_least else t("undetermined", "ubestemt")
    return f"{low} {t('to', 'til')} {high}" if value.at_least else f"<{NBSP}{high}"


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
    return t(
        f"mean life {mean} years, 10th percentile {tenth}",
        f"forventet levetid {mean} år, 10-persentil {tenth}",
    )


def parameter_sets(t: Locale, used: Sequence[ParameterVersion]) -> str | None:
    version = t("version", "versjon")
    return "; ".join(f"{each.kind}: {each.name}, {version} {each.version}" for each in used) or None


def dated(t: Locale, day: date | None) -> str:
    """Short, for a table."""
    if day is None:
        return MISSING
    return t(day.isoformat(), f"{day.day:02}.{day.month:02}.{day.year}")
