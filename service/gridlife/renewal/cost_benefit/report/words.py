"""What the report calls the things in a request and a result, in both languages."""

import re

from gridlife.assets.catalogue.shipped import KINDS, MATERIALS
from gridlife.kit.report import Locale, Phrase
from gridlife.renewal.cost_benefit.amounts import Money, NormalAmount, UniformAmount
from gridlife.renewal.cost_benefit.request import BASELINE

CATEGORIES: dict[str, Phrase] = {
    "investment": ("Investment", "Investering"),
    "interruptions": ("Outages", "Avbrudd"),
    "operations": ("Upkeep", "Drift"),
    "losses": ("Energy loss", "Nettap"),
    "safety": ("Safety", "Sikkerhet"),
    "environment": ("Environment", "Miljø"),
}

INPUTS: dict[str, Phrase] = {
    "horizon_years": ("Period", "Analyseperiode"),
    "discount_rate": ("Discount rate", "Kalkulasjonsrente"),
    "inflation": ("Inflation", "Prisstigning"),
    "load_growth": ("Yearly growth in energy loss", "Årlig vekst i nettap"),
    "energy_price_per_kwh": ("Energy price per kWh", "Kraftpris per kWh"),
    "repair_cost_per_hour": ("Repair cost per hour", "Reparasjonskostnad per time"),
    "material_cost_per_failure": ("Material cost per failure", "Materiellkostnad per feil"),
    "inspection_cost_per_km": ("Inspection cost per km", "Inspeksjonskostnad per km"),
    "survey_cost_per_km": ("Condition survey cost per km", "Kostnad for tilstandskontroll per km"),
    "disproportion_factor": (
        "Highest cost accepted per unit of risk removed",
        "Høyeste godtatte kostnad per enhet fjernet risiko",
    ),
    "energy_loss_kwh": ("Energy loss per year", "Nettap per år"),
    "interruption_cost_per_hour": (
        "Outage cost per hour, customers awaiting repair",
        "Avbruddskostnad per time, kunder som venter på reparasjon",
    ),
    "upstream_cost_per_hour": (
        "Outage cost per hour, rest of the feeder",
        "Avbruddskostnad per time, resten av avgangen",
    ),
    "switching_minutes": (
        "Time to reconnect the rest of the feeder",
        "Tid til resten av avgangen er koblet inn",
    ),
    "tariff": ("Tariff", "Avbruddssatser"),
    "customer_mix": ("Customers without supply", "Kunder uten forsyning"),
    "network": ("Network", "Nett"),
    "network_edits": ("Changes to the network", "Endringer i nettet"),
    "interruption_cost": ("Cost of outages by the tariff", "Avbruddskostnad etter satsene"),
    "inspection_interval_years": ("Inspection", "Inspeksjon"),
    "survey_interval_years": ("Condition survey", "Tilstandskontroll"),
    "random_failures_per_year": (
        "Faults per year from trees, lightning and the like",
        "Feil per år fra trær, lyn og lignende",
    ),
    "safety": ("Harm to people", "Personskade"),
    "safety.value": ("Cost of harm to people", "Kostnad ved personskade"),
    "safety.probability": ("Chance of harm to people", "Sannsynlighet for personskade"),
    "environment": ("Harm to the environment", "Miljøskade"),
    "environment.value": ("Cost of harm to the environment", "Kostnad ved miljøskade"),
    "environment.probability": (
        "Chance of harm to the environment",
        "Sannsynlighet for miljøskade",
    ),
    "investment": ("Investment", "Investering"),
    "economic_life_years": ("Economic life", "Økonomisk levetid"),
    "lifetime": ("Components' lifetimes", "Komponentenes levetid"),
    "outage_duration": ("Length of outages", "Avbruddenes varighet"),
    "outage_share": (
        "Share of wear failures that cause an outage",
        "Andel slitasjefeil som gir avbrudd",
    ),
    "failure_series": ("Failures in the given series", "Feil i de oppgitte tidsseriene"),
    "cost": ("Price", "Pris"),
    "cost_per_km": ("Price per km", "Pris per km"),
    "cost_per_component": ("Price per component", "Pris per komponent"),
    "notified_outage.cost": ("Cost of a notified outage", "Kostnad per varslet avbrudd"),
    "interruption_cost_per_event": ("Outage cost per failure", "Avbruddskostnad per feil"),
    "repair_cost_per_event": ("Repair cost per failure", "Reparasjonskostnad per feil"),
}

ACTIONS: dict[str, Phrase] = {
    "single_replacements": ("Single replacements", "Enkeltutskiftinger"),
    "renovation": ("Renovation", "Rehabilitering"),
    "cabling": ("Cabling", "Kabling"),
    "inspection": ("Extra inspection", "Ekstra inspeksjon"),
    "demolition": ("Demolition", "Riving"),
    "other": ("Other work", "Annet arbeid"),
}

GRADES: dict[int, Phrase] = {
    1: ("as new", "som ny"),
    2: ("some degradation", "noe nedbrytning"),
    3: ("widespread degradation", "utbredt nedbrytning"),
    4: ("critical", "kritisk"),
    5: ("immediate danger", "umiddelbar fare"),
}

COMPONENT: tuple[Phrase, Phrase] = (("component", "komponent"), ("components", "komponenter"))

_RATES = ("discount_rate", "inflation", "load_growth")
_FACTORS = ("lifetime", "outage_duration", "outage_share", "interruption_cost", "failure_series")
_PATH = re.compile(r"(actions|failure_types)\[(\d+)]\.(?:operation\.)?(.+)")
_KINDS = {kind["code"]: (kind["name_en"], kind["name_nb"]) for kind in KINDS}
_MATERIALS = {
    (kind, material["code"]): (material["name_en"], material["name_nb"])
    for kind, materials in MATERIALS.items()
    for material in materials
}


def alternative_name(t: Locale, name: str) -> str:
    return t("Do nothing", "Ingen tiltak") if name == BASELINE else name


def quoted(t: Locale, name: str) -> str:
    return t.quote(alternative_name(t, name))


def reference(t: Locale, name: str) -> str:
    """What savings are measured from, to follow "than" or "compared with"."""
    return t("doing nothing", "å la linjen stå") if name == BASELINE else t.quote(name)


def by(t: Locale, name: str) -> str:
    """The same, to follow "it is cheaper"."""
    if name == BASELINE:
        return t("to do nothing", "å la linjen stå")
    return t(f"with {t.quote(name)}", f"med {t.quote(name)}")


def when(t: Locale, year: int) -> str:
    return t(f"in year {year}", f"i år {year}") if year else t("today", "i dag")


def action_name(t: Locale, kind: str, name: str | None) -> str:
    return name or t(*ACTIONS[kind])


def kind_name(t: Locale, kind: str) -> str:
    """A company's own kinds and materials are shown by their codes."""
    return t(*_KINDS.get(kind, (kind, kind)))


def material_name(t: Locale, kind: str | None, material: str) -> str:
    return t(*_MATERIALS.get((kind or "", material), (material, material)))


def input_name(t: Locale, name: str) -> str:
    if path := _PATH.fullmatch(name):
        of = t("action", "arbeid") if path[1] == "actions" else t("failure type", "feiltype")
        return f"{input_name(t, path[3])}, {of} {int(path[2]) + 1}"
    return t(*INPUTS.get(name, (name, name)))


def in_sentence(label: str) -> str:
    """A label without its capital, for use in running text."""
    return label[:1].lower() + label[1:]


def input_value(t: Locale, name: str, value: float, currency: str, digits: int = 12) -> str:
    """A figure of the request with its unit, which its name gives away."""
    if path := _PATH.fullmatch(name):
        name = path[3]
    if name in _RATES or name.endswith("probability"):
        return t.percent(float(f"{value:.{digits}g}"), None)
    if name in _FACTORS:
        if value == 1:
            return t("unchanged", "uendret")
        return ("+" if value > 1 else "") + t.percent(value - 1)
    if name.endswith("interval_years"):
        if value == 0:
            return t("never", "aldri")
        every = t(f"every {value:g} years", f"hvert {value:g}. år")
        return t("every year", "hvert år") if value == 1 else every
    if name.endswith("_years"):
        return t.years(value)
    if name in ("random_failures_per_year", "disproportion_factor"):
        return t.brief(value, digits)
    units = {"energy_loss_kwh": "kWh", "switching_minutes": "min"}
    return t.measure(value, units.get(name, t.currency(currency)), digits)


def input_amount(t: Locale, name: str, amount: Money, currency: str) -> str:
    """As `input_value`, for a figure that may be a distribution."""

    def shown(value: float) -> str:
        return input_value(t, name, value, currency)

    if isinstance(amount, int | float):
        return shown(amount)
    if isinstance(amount, NormalAmount):
        return t(
            f"about {shown(amount.mean)}, typically off by {shown(amount.std)} (normal)",
            f"omkring {shown(amount.mean)}, typisk avvik {shown(amount.std)} (normalfordeling)",
        )
    span = f"{t.exact(amount.min)} {t('to', 'til')} {shown(amount.max)}"
    if isinstance(amount, UniformAmount):
        return t(f"{span}, all equally likely", f"{span}, alt like sannsynlig")
    shape = "PERT-" if amount.distribution == "pert" else t("triangle-", "trekant")
    form = shape + t("shaped spread", "formet spredning")
    return f"{span}, {t('most likely', 'mest sannsynlig')} {shown(amount.mode)} ({form})"
