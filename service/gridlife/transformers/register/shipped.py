"""The failure models that a new installation starts with, after Furnes (2016)."""

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.shipped import add_missing
from gridlife.kit.tables import Json
from gridlife.transformers.register.tables import Term

_MODELS = {"1": "insulation_ageing", "2": "local_breakdown", "3": "core_currents"}

# By category: code, English, Bokmål, the numbers of its models, and what it leads to.
_TERMS: dict[str, list[tuple[str, ...]]] = {
    "failure_model": [
        (
            _MODELS["1"],
            "Insulation ageing and contamination",
            "Aldring og forurensning av isolasjonen",
            "",
        ),
        (_MODELS["2"], "Local insulation breakdown", "Lokal nedbrytning av isolasjonen", ""),
        (_MODELS["3"], "Circulating core currents", "Sirkulerende strømmer i kjernen", ""),
    ],
    "damage_type": [
        ("oxidation", "Oxidation", "Oksidasjon", "1", "acid", "sludge", "water", "weak_paper"),
        ("hydrolysis", "Hydrolysis", "Hydrolyse", "1", "acid", "water", "weak_paper"),
        (
            "high_temperature",
            "General high temperature",
            "Generelt høy temperatur",
            "1",
            "oxidation",
            "hydrolysis",
        ),
        ("particles", "Particles", "Partikler", "1", "partial_discharge"),
        ("local_overheating", "Local overheating", "Lokal overoppheting", "2", "turn_fault"),
        ("partial_discharge", "Partial discharge", "Delutladninger", "2", "turn_fault"),
        (
            "turn_fault",
            "Breakdown between strands, turns or discs",
            "Gjennomslag mellom delledere, vindinger eller skiver",
            "2",
            "earth_fault",
        ),
        ("lost_clamping", "Lost clamping pressure", "Tapt innspenning", "2", "winding_deformation"),
        (
            "second_core_earth",
            "Unintended second earth",
            "Utilsiktet ekstra jording",
            "3",
            "core_heating",
        ),
        (
            "shorted_laminations",
            "Shorted laminations",
            "Kortsluttet kjerneblikk",
            "3",
            "core_heating",
        ),
    ],
    # Each code is a field of the design data.
    "design_factor": [
        ("paper", "Paper type", "Papirtype", "12"),
        ("breathing", "Breathing system", "Pustesystem", "1"),
        ("cooling", "Cooling", "Kjøling", "1"),
        ("inhibited_oil", "Inhibited oil", "Inhibert olje", "1"),
        ("leakage_flux", "Leakage flux", "Lekkfluks", "1"),
        ("corrosive_oil", "Corrosive oil", "Korrosiv olje", "2", "copper_sulphide"),
        ("voltage_kv", "Voltage", "Spenningsnivå", "2"),
        ("core_steel", "Non-oriented core steel", "Ikke-orientert kjerneblikk", "3"),
        ("core_through_bolts", "Through-bolts", "Gjennomgående bolter", "3"),
    ],
    "stress": [
        ("overload", "Overload", "Overlast", "12"),
        ("fast_load_rise", "Fast load rise or cold start", "Rask lastøkning eller kaldstart", "12"),
        ("temperature_swing", "Fast temperature swing", "Rask temperaturendring", "12"),
        ("lightning_surge", "Lightning surge", "Lynoverspenning", "12"),
        ("switching_surge", "Switching surge", "Koblingsoverspenning", "12"),
        (
            "external_short_circuit",
            "External short circuit",
            "Ytre kortslutning",
            "12",
            "winding_deformation",
        ),
        ("out_of_phase_closing", "Out-of-phase closing", "Feilfasing", "12"),
        (
            "closing_onto_earth",
            "Closing onto earthing equipment",
            "Innkobling mot jordingsapparat",
            "12",
        ),
        ("cable_resonance", "Cable resonance", "Resonans med kabel", "12"),
    ],
    "cause": [
        ("tank_corrosion", "Tank corrosion", "Korrosjon på kassen", "1", "water", "oxygen"),
        (
            "leak",
            "Leaking gasket or cooler",
            "Lekkasje i pakning eller kjøler",
            "1",
            "water",
            "oxygen",
        ),
        ("saturated_breather", "Saturated breather", "Mettet luftavfukter", "1", "water", "oxygen"),
        ("water", "Water", "Vann", "12", "hydrolysis", "partial_discharge"),
        ("oxygen", "Oxygen", "Oksygen", "1", "oxidation"),
        ("acid", "Acid", "Syre", "1"),
        ("sludge", "Sludge", "Slam", "1", "impaired_cooling"),
        ("impaired_cooling", "Impaired cooling", "Svekket kjøling", "1", "high_temperature"),
        ("weak_paper", "Weak paper", "Svekket papir", "1", "winding_deformation"),
        ("bubbles", "Gas bubbles", "Gassbobler", "2", "partial_discharge"),
        ("copper_sulphide", "Copper sulphide", "Kobbersulfid", "2", "turn_fault"),
        (
            "core_heating",
            "Core heating",
            "Oppvarming av kjernen",
            "3",
            "shorted_laminations",
            "core_burn",
        ),
    ],
    "failure": [
        ("earth_fault", "Earth fault or short circuit", "Jordfeil eller kortslutning", "12"),
        ("winding_deformation", "Winding deformation", "Deformert vikling", "12"),
        ("core_burn", "Core burn", "Kjernebrann", "3"),
    ],
    "barrier": [
        ("buchholz_relay", "Buchholz relay", "Gassvakt", "123"),
        ("overcurrent_relay", "Overcurrent relay", "Overstrømvern", "123"),
        ("differential_relay", "Differential relay", "Differensialvern", "123"),
        ("distance_relay", "Distance relay", "Distansevern", "123"),
        ("temperature_trip", "Temperature trip", "Temperaturvakt", "123"),
        ("low_oil_trip", "Low-oil trip", "Oljenivåvakt", "123"),
        ("pressure_relief", "Pressure relief", "Trykkavlastning", "123"),
        ("sudden_pressure_relay", "Sudden-pressure relay", "Trykkvakt", "123"),
        ("online_gas_monitor", "Online gas monitor", "Kontinuerlig gassovervåking", "123"),
    ],
    "measure": [
        ("oil_regeneration", "Oil regeneration", "Regenerering av olje", "1"),
        (
            "oil_reconditioning",
            "Drying and degassing",
            "Tørking og avgassing",
            "1",
            "lost_clamping",
        ),
        ("oil_change", "Oil change", "Oljeskift", "1"),
        ("inhibitor_top_up", "Inhibitor added", "Tilsetting av inhibitor", "1"),
        ("passivation", "Passivator added", "Tilsetting av passivator", "2"),
        ("reclamping", "Reclamping", "Etterspenning av viklinger", "2"),
        ("core_rehabilitation", "Core rehabilitation", "Rehabilitering av kjernen", "3"),
        ("component_repair", "Component repair", "Reparasjon av komponent", "123"),
        (
            "gas_monitor_installation",
            "Online gas monitor fitted",
            "Montering av gassovervåking",
            "123",
        ),
        ("closer_monitoring", "Closer monitoring", "Tettere oppfølging", "123"),
        ("oil_analysis", "Oil and gas analysis", "Olje- og gassanalyse", "123"),
        ("replacement", "Replacement", "Utskifting", "123"),
    ],
}

# Work on the core or the clamping drains the tank, and the oil goes back degassed.
_TREAT_OIL = {
    "oil_regeneration",
    "oil_reconditioning",
    "oil_change",
    "inhibitor_top_up",
    "reclamping",
    "core_rehabilitation",
}

TERMS: list[Json] = [
    {
        "category": category,
        "code": code,
        "name_en": name_en,
        "name_nb": name_nb,
        "aliases": [],
        "models": [_MODELS[number] for number in models],
        "leads_to": leads_to,
        "treats_oil": code in _TREAT_OIL,
    }
    for category, terms in _TERMS.items()
    for code, name_en, name_nb, models, *leads_to in terms
]


def store_shipped(session: Session) -> None:
    """Add the terms that are missing; a company's own changes stay."""
    add_missing(session, Term, TERMS, "code")
