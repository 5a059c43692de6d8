"""How the unit is built, and what has happened to it."""

from gridlife.kit import report
from gridlife.kit.report import Html, Locale, Phrase
from gridlife.transformers.report import words
from gridlife.transformers.report.record import TransformerRecord

_FIELDS: dict[str, Phrase] = {
    "role": ("Role", "Funksjon"),
    "rating_mva": ("Rating", "Ytelse"),
    "voltage_kv": ("Highest voltage", "Høyeste spenning"),
    "secondary_voltage_kv": ("Secondary voltage", "Sekundærspenning"),
    "oil_mass_kg": ("Oil mass", "Oljemasse"),
    "oil_density_kg_m3": ("Oil density", "Oljens tetthet"),
    "paper": ("Paper", "Papir"),
    "breathing": ("Breathing", "Pustesystem"),
    "cooling": ("Cooling", "Kjøling"),
    "hot_spot_c": ("Usual hot spot", "Vanlig hotspot-temperatur"),
    "inhibited_oil": ("Inhibited oil", "Inhibert olje"),
    "corrosive_oil": ("Corrosive oil", "Korrosiv olje"),
    "passivated_oil": ("Passivated oil", "Passivert olje"),
    "leakage_flux": ("Leakage flux", "Lekkfluks"),
    "tap_changer": ("Tap changer", "Trinnkobler"),
    "tap_changer_gas_exchange": ("Gas from the tap changer", "Gass fra trinnkobleren"),
    "core_steel": ("Core steel", "Kjerneblikk"),
    "core_through_bolts": ("Through-bolts in the core", "Gjennomgående bolter i kjernen"),
    "surge_arrester": ("Surge arrester", "Overspenningsavleder"),
    "barriers": ("Protection", "Vern og vakter"),
}
_UNITS = {"_mva": "MVA", "_kv": "kV", "_kg": "kg", "_kg_m3": "kg/m³", "_celsius": "°C"}
_CHOICES: dict[str, Phrase] = {
    "grid": ("Grid transformer", "Nettransformator"),
    "generator": ("Generator transformer", "Generatortransformator"),
    "kraft": ("Kraft paper", "Kraftpapir"),
    "thermally_upgraded": ("Thermally upgraded", "Termisk oppgradert"),
    "free": ("Free breathing", "Frittpustende"),
    "rubber_bag": ("Rubber bag", "Gummibelg"),
    "sealed": ("Sealed", "Hermetisk lukket"),
    "none": ("None", "Ingen"),
    "off_load": ("Off-load", "Omkobling uten spenning"),
    "on_load_oil": ("On-load, in oil", "Lastkobler i olje"),
    "on_load_vacuum": ("On-load, in vacuum", "Lastkobler med vakuumbryter"),
    "oriented": ("Grain-oriented", "Kornorientert"),
    "non_oriented": ("Non-oriented", "Ikke-orientert"),
}


def details(t: Locale, record: TransformerRecord) -> list[str]:
    """For the page's header."""
    unit, day = record.unit, t.date(record.condition.as_of)
    rating, year = unit.design.rating_mva, unit.installed_year
    parts = [
        unit.site if unit.site != unit.label else None,
        t.measure(rating, "MVA", 6) if rating else None,
        t(f"installed {year}", f"satt i drift {year}") if year else None,
        t(f"data as at {day}", f"data per {day}"),
    ]
    return [part for part in parts if part]


def _value(t: Locale, record: TransformerRecord, field: str) -> str | None:
    match getattr(record.unit.design, field):
        case bool(given):
            return t("Yes", "Ja") if given else t("No", "Nei")
        case str(code):
            return code.upper() if field == "cooling" else words.named(t, _CHOICES, code)
        case list(codes):
            names = ", ".join(words.named(t, record.terms, code) for code in codes)
            return names or t(*_CHOICES["none"])
        case None:
            return None
        case number:
            unit = next(unit for ending, unit in _UNITS.items() if field.endswith(ending))
            return t.measure(number, unit, 12)


def section(t: Locale, record: TransformerRecord) -> Html:
    unit = record.unit
    values = [(t(*name), _value(t, record, field)) for field, name in _FIELDS.items()]
    unknown = [words.in_sentence(name) for name, value in values if value is None]
    identity = [
        (t("Id in the register", "Id i registeret"), unit.external_id),
        (t("Site", "Stasjon"), unit.site),
        (t("District", "Distrikt"), unit.district),
        (t("Installed", "Satt i drift"), str(unit.installed_year) if unit.installed_year else None),
        (t("Retired", "Tatt ut av drift"), t.date(unit.retired_on) if unit.retired_on else None),
    ]
    log = [(e.occurred_on, t("Stress", "Påkjenning"), e.kind) for e in unit.events]
    log += [(m.done_on, t("Measure", "Tiltak"), m.kind) for m in unit.measures]
    rows = [
        [words.dated(t, d), sort, words.named(t, record.terms, k)] for d, sort, k in sorted(log)
    ]
    return report.section(
        t("Design and history", "Konstruksjon og historikk"),
        report.facts([*identity, *values]),
        report.note(f"{t('Not known', 'Ikke kjent')}: {', '.join(unknown)}.") if unknown else None,
        report.table([t("Date", "Dato"), t("Entry", "Type"), t("What", "Hva")], rows)
        if rows
        else report.paragraph(
            t(
                "No stress events or measures are logged.",
                "Ingen påkjenninger eller tiltak er logget.",
            )
        ),
    )
