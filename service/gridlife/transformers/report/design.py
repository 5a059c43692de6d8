"""How the unit is built, and what has happened to it."""

from gridlife.kit import report
from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.report import Html
from gridlife.transformers.names import (
    in_words,
)
from gridlife.transformers.report import words
from gridlife.transformers.report.record import TransformerRecord

_FIELDS: dict[str, Phrase] = {
    "role": Phrase("Role"),
    "rating_mva": Phrase("Rating"),
    "voltage_kv": Phrase("Highest voltage"),
    "secondary_voltage_kv": Phrase("Secondary voltage"),
    "oil_mass_kg": Phrase("Oil mass"),
    "oil_density_kg_m3": Phrase("Oil density"),
    "paper": Phrase("Paper"),
    "breathing": Phrase("Breathing"),
    "cooling": Phrase("Cooling"),
    "hot_spot_c": Phrase("Usual hot spot"),
    "inhibited_oil": Phrase("Inhibited oil"),
    "corrosive_oil": Phrase("Corrosive oil"),
    "passivated_oil": Phrase("Passivated oil"),
    "leakage_flux": Phrase("Leakage flux"),
    "tap_changer": Phrase("Tap changer"),
    "tap_changer_gas_exchange": Phrase("Gas from the tap changer"),
    "core_steel": Phrase("Core steel"),
    "core_through_bolts": Phrase("Through-bolts in the core"),
    "surge_arrester": Phrase("Surge arrester"),
    "barriers": Phrase("Protection"),
}
_UNITS = {"_mva": "MVA", "_kv": "kV", "_kg": "kg", "_kg_m3": "kg/m³", "_celsius": "°C"}
_CHOICES: dict[str, Phrase] = {
    "grid": Phrase("Grid transformer"),
    "generator": Phrase("Generator transformer"),
    "kraft": Phrase("Kraft paper"),
    "thermally_upgraded": Phrase("Thermally upgraded"),
    "free": Phrase("Free breathing"),
    "rubber_bag": Phrase("Rubber bag"),
    "sealed": Phrase("Sealed"),
    "none": Phrase("None"),
    "off_load": Phrase("Off-load"),
    "on_load_oil": Phrase("On-load, in oil"),
    "on_load_vacuum": Phrase("On-load, in vacuum"),
    "oriented": Phrase("Grain-oriented"),
    "non_oriented": Phrase("Non-oriented"),
}


def details(t: Locale, record: TransformerRecord) -> list[str]:
    """For the page's header."""
    unit, day = record.unit, t.date(record.condition.as_of)
    rating, year = unit.design.rating_mva, unit.installed_year
    parts = [
        unit.site if unit.site != unit.label else None,
        t.measure(rating, "MVA", 6) if rating else None,
        t("installed {year}", year=year) if year else None,
        t("data as at {day}", day=day),
    ]
    return [part for part in parts if part]


def _value(t: Locale, record: TransformerRecord, field: str) -> str | None:
    match getattr(record.unit.design, field):
        case bool(given):
            return t("Yes") if given else t("No")
        case str(code):
            return code.upper() if field == "cooling" else in_words(t, _CHOICES, code)
        case list(codes):
            names = ", ".join(words.term(t, record.terms, code) for code in codes)
            return names or t(_CHOICES["none"])
        case None:
            return None
        case number:
            unit = next(unit for ending, unit in _UNITS.items() if field.endswith(ending))
            return t.measure(number, unit, 12)


def section(t: Locale, record: TransformerRecord) -> Html:
    unit = record.unit
    values = [(t(name), _value(t, record, field)) for field, name in _FIELDS.items()]
    unknown = [in_sentence(name) for name, value in values if value is None]
    identity = [
        (t("Id in the register"), unit.external_id),
        (t("Site"), unit.site),
        (t("District"), unit.district),
        (t("Installed"), str(unit.installed_year) if unit.installed_year else None),
        (
            t.within("a transformer", "Retired"),
            t.date(unit.retired_on) if unit.retired_on else None,
        ),
    ]
    log = [(e.occurred_on, t("Stress"), e.kind) for e in unit.events]
    log += [(m.done_on, t("Measure"), m.kind) for m in unit.measures]
    rows = [[words.dated(t, d), sort, words.term(t, record.terms, k)] for d, sort, k in sorted(log)]
    return report.section(
        t("Design and history"),
        report.facts([*identity, *values]),
        report.note(t("Not known: {names}.", names=", ".join(unknown))) if unknown else None,
        report.table([t("Date"), t("Entry"), t("What")], rows)
        if rows
        else report.paragraph(t("No stress events or measures are logged.")),
    )
