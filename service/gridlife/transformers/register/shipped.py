"""The failure models that a new installation starts with, after Furnes (2016)."""

from sqlalchemy.orm import Session

from gridlife.assets.catalogue.shipped import add_missing
from gridlife.kit.locale import Phrase
from gridlife.kit.tables import Json
from gridlife.transformers.register.tables import Term

_MODELS = {"1": "insulation_ageing", "2": "local_breakdown", "3": "core_currents"}

# By category: code, name, the numbers of its models, and the codes that it leads to.
_TERMS: dict[str, list[tuple[str, Phrase, str, str]]] = {
    "failure_model": [
        (_MODELS["1"], Phrase("Insulation ageing and contamination"), "", ""),
        (_MODELS["2"], Phrase("Local insulation breakdown"), "", ""),
        (_MODELS["3"], Phrase("Circulating core currents"), "", ""),
    ],
    "damage_type": [
        ("oxidation", Phrase("Oxidation"), "1", "acid sludge water weak_paper"),
        ("hydrolysis", Phrase("Hydrolysis"), "1", "acid water weak_paper"),
        ("high_temperature", Phrase("General high temperature"), "1", "oxidation hydrolysis"),
        ("particles", Phrase("Particles"), "1", "partial_discharge"),
        ("local_overheating", Phrase("Local overheating"), "2", "turn_fault"),
        ("partial_discharge", Phrase("Partial discharge"), "2", "turn_fault"),
        ("turn_fault", Phrase("Breakdown between strands, turns or discs"), "2", "earth_fault"),
        ("lost_clamping", Phrase("Lost clamping pressure"), "2", "winding_deformation"),
        ("second_core_earth", Phrase("Unintended second earth"), "3", "core_heating"),
        ("shorted_laminations", Phrase("Shorted laminations"), "3", "core_heating"),
    ],
    # Each code is a field of the design data.
    "design_factor": [
        ("paper", Phrase("Paper type"), "12", ""),
        ("breathing", Phrase("Breathing system"), "1", ""),
        ("cooling", Phrase("Cooling"), "1", ""),
        ("inhibited_oil", Phrase("Inhibited oil"), "1", ""),
        ("leakage_flux", Phrase("Leakage flux"), "1", ""),
        ("corrosive_oil", Phrase("Corrosive oil"), "2", "copper_sulphide"),
        ("voltage_kv", Phrase("Voltage"), "2", ""),
        ("core_steel", Phrase("Non-oriented core steel"), "3", ""),
        ("core_through_bolts", Phrase("Through-bolts"), "3", ""),
    ],
    "stress": [
        ("overload", Phrase("Overload"), "12", ""),
        ("fast_load_rise", Phrase("Fast load rise or cold start"), "12", ""),
        ("temperature_swing", Phrase("Fast temperature swing"), "12", ""),
        ("lightning_surge", Phrase("Lightning surge"), "12", ""),
        ("switching_surge", Phrase("Switching surge"), "12", ""),
        ("external_short_circuit", Phrase("External short circuit"), "12", "winding_deformation"),
        ("out_of_phase_closing", Phrase("Out-of-phase closing"), "12", ""),
        ("closing_onto_earth", Phrase("Closing onto earthing equipment"), "12", ""),
        ("cable_resonance", Phrase("Cable resonance"), "12", ""),
    ],
    "cause": [
        ("tank_corrosion", Phrase("Tank corrosion"), "1", "water oxygen"),
        ("leak", Phrase("Leaking gasket or cooler"), "1", "water oxygen"),
        ("saturated_breather", Phrase("Saturated breather"), "1", "water oxygen"),
        ("water", Phrase("Water"), "12", "hydrolysis partial_discharge"),
        ("oxygen", Phrase("Oxygen"), "1", "oxidation"),
        ("acid", Phrase("Acid"), "1", ""),
        ("sludge", Phrase("Sludge"), "1", "impaired_cooling"),
        ("impaired_cooling", Phrase("Impaired cooling"), "1", "high_temperature"),
        ("weak_paper", Phrase("Weak paper"), "1", "winding_deformation"),
        ("bubbles", Phrase("Gas bubbles"), "2", "partial_discharge"),
        ("copper_sulphide", Phrase("Copper sulphide"), "2", "turn_fault"),
        ("core_heating", Phrase("Core heating"), "3", "shorted_laminations core_burn"),
    ],
    "failure": [
        ("earth_fault", Phrase("Earth fault or short circuit"), "12", ""),
        ("winding_deformation", Phrase("Winding deformation"), "12", ""),
        ("core_burn", Phrase("Core burn"), "3", ""),
    ],
    "barrier": [
        ("buchholz_relay", Phrase("Buchholz relay"), "123", ""),
        ("overcurrent_relay", Phrase("Overcurrent relay"), "123", ""),
        ("differential_relay", Phrase("Differential relay"), "123", ""),
        ("distance_relay", Phrase("Distance relay"), "123", ""),
        ("temperature_trip", Phrase("Temperature trip"), "123", ""),
        ("low_oil_trip", Phrase("Low-oil trip"), "123", ""),
        ("pressure_relief", Phrase("Pressure relief"), "123", ""),
        ("sudden_pressure_relay", Phrase("Sudden-pressure relay"), "123", ""),
        ("online_gas_monitor", Phrase("Online gas monitor"), "123", ""),
    ],
    "measure": [
        ("oil_regeneration", Phrase("Oil regeneration"), "1", ""),
        ("oil_reconditioning", Phrase("Drying and degassing"), "1", "lost_clamping"),
        ("oil_change", Phrase("Oil change"), "1", ""),
        ("inhibitor_top_up", Phrase("Inhibitor added"), "1", ""),
        ("passivation", Phrase("Passivator added"), "2", ""),
        ("reclamping", Phrase("Reclamping"), "2", ""),
        ("core_rehabilitation", Phrase("Core rehabilitation"), "3", ""),
        ("component_repair", Phrase("Component repair"), "123", ""),
        ("gas_monitor_installation", Phrase("Online gas monitor fitted"), "123", ""),
        ("closer_monitoring", Phrase("Closer monitoring"), "123", ""),
        ("oil_analysis", Phrase("Oil and gas analysis"), "123", ""),
        ("replacement", Phrase("Replacement"), "123", ""),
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
        "name": name,
        "aliases": [],
        "models": [_MODELS[number] for number in models],
        "leads_to": leads_to.split(),
        "treats_oil": code in _TREAT_OIL,
    }
    for category, terms in _TERMS.items()
    for code, name, models, leads_to in terms
]


def store_shipped(session: Session) -> None:
    """Add the terms that are missing; a company's own changes stay."""
    add_missing(session, Term, TERMS, "code")
