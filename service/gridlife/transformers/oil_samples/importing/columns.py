"""The headings, units and words of laboratories' tables."""

import re
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from gridlife.kit.tabular import (
    CellType,
    Column,
    Day,
    Identifier,
    Measured,
    Measurement,
    Number,
    Parsed,
    Text,
    fold,
)
from gridlife.kit.tabular.cells import MISSING
from gridlife.kit.tabular.formats import ColumnFormat
from gridlife.kit.tabular.vocabulary import quoted
from gridlife.transformers.oil_samples.schemas import MOST, MOST_TDCG_PPM, TEMPERATURES_C

_NOT_REPORTED = MISSING | {
    *("n.a.", "n.r.", "not reported", "not measured", "not tested", "not analysed"),
    *("i.a.", "i/a", "i.m.", "ikke målt", "ikke analysert", "ikke oppgitt", "ikke rapportert"),
}
_NOT_DETECTED = {"nd", "notdetected", "ip", "ikkepavist", "bdl", "lod", "loq"}
_LIGHTER = re.compile(r"^[Ll] ?(?=\d)")
_NEGATIVE = re.compile(r"[<>≤≥=\s]*[-−]\s*[\d.,]*[1-9]")

_BY_VOLUME = dict.fromkeys(("ppm", "µl/l", "ul/l", "ppmv", "ppm v/v", "ml/m3"), 1.0)
_BY_MASS = dict.fromkeys(("mg/kg", "ppm", "µg/g"), 1.0)
_PERCENT = dict.fromkeys(("%", "wt%", "vekt%", "% m/m", "% w/w"), 1.0)

_GASES = {
    "h2": ("Hydrogen",),
    "ch4": ("Methane", "Metan"),
    "c2h2": ("Acetylene", "Ethyne", "Acetylen", "Etyn"),
    "c2h4": ("Ethylene", "Ethene", "Etylen", "Eten"),
    "c2h6": ("Ethane", "Etan"),
    "co": ("Carbon monoxide", "Karbonmonoksid", "Karbonmonoksyd", "Kullos"),
    "co2": ("Carbon dioxide", "Karbondioksid", "Karbondioksyd"),
    "o2": ("Oxygen", "Oksygen"),
    "n2": ("Nitrogen",),
}
_OIL: dict[str, tuple[str, dict[str, float]]] = {
    "acidity_mg_koh_per_g": (
        "Acidity, Acid number, Neutralisation value, Neutralization number, NV, TAN, Syretall, "
        "Nøytralisasjonstall, Nøytralisasjonsverdi",
        {"mg KOH/g": 1, "mg/g": 1},
    ),
    "interfacial_tension_mn_per_m": (
        "Interfacial tension, IFT, Grenseflatespenning",
        {"mN/m": 1, "dyn/cm": 1},
    ),
    "breakdown_kv": (
        "Breakdown, Breakdown voltage, BDV, Gjennomslagsspenning, Gjennomslag, Holdfasthet",
        {"kV": 1, "kV/2.5 mm": 1},
    ),
    "water_ppm": ("Water, Water content, Moisture, H2O, Vann, Vanninnhold, Vann i olje", _BY_MASS),
    "water_at_60c_ppm": ("Water at 60 °C, Water 60 °C, Vann ved 60 °C, Vann 60 °C", _BY_MASS),
    "inhibitor_percent": (
        "Inhibitor, Inhibitor content, DBPC, Inhibitorinnhold",
        _PERCENT | {"mg/kg": 1e-4, "ppm": 1e-4},
    ),
    "colour": ("Color, Farge, Fargetall", {"ASTM": 1, "0-8": 1}),
    "dissipation_factor": (
        "Tan delta, Tan δ, DDF, Tapsfaktor, Dielektrisk tapsfaktor",
        {"-": 1, "90 °C": 1, "%": 0.01},
    ),
    "water_in_paper_percent": ("Water in paper, Vann i papir, Fukt i papir", _PERCENT),
    "furfural_ppm": ("Furfural, 2-FAL", _BY_MASS | {"ppb": 1e-3, "µg/kg": 1e-3}),
    "paper_dp": ("DP, Degree of polymerisation, DP-verdi, Polymerisasjonsgrad", {}),
}
_TRANSFORMER = (
    *("transformer_external_id", "Component", "Transformator", "Transformator-ID", "Trafo"),
    *("Trafo-ID", "Krafttransformator", "Komponent-ID"),
)
_NUMBER = (
    "Sample",
    "Sample ID",
    "Sample no",
    "Sample number",
    "Prøve-ID",
    "Prøvenr",
    "Prøvenummer",
)
_DAY = (
    "Date",
    "Sample date",
    "Sampling date",
    "Dato",
    "Prøvedato",
    "Prøvetakingsdato",
    "Uttaksdato",
)
_TOTAL = ("TDCG", "Total combustible gas", "Sum brennbare gasser", "Brennbare gasser")
_WARMTH = ("Oil temperature", "Temperature", "Oljetemperatur", "Prøvetemperatur", "Temperatur")


@dataclass(frozen=True)
class _Figure(CellType):
    maximum: float
    detection_limit: float | None = None
    words_for_nothing = _NOT_REPORTED
    shows_habits = True

    def parse(self, cell: Any, form: ColumnFormat) -> Measurement:
        if _NEGATIVE.match(str(cell)):
            raise ValueError(f"cannot be negative, but is {quoted(cell)}.")
        if isinstance(cell, str) and fold(cell) in _NOT_DETECTED:
            if self.detection_limit is None:
                raise ValueError(
                    f"{quoted(cell)} gives no limit of detection. Write it, as in <0,5, or for "
                    "gases state detection_limit_ppm."
                )
            return Measurement(self.detection_limit, "<")
        return Measured(0, self.maximum).parse(cell, form)


@dataclass(frozen=True)
class _Colour(_Figure):
    def parse(self, cell: Any, form: ColumnFormat) -> Measurement:
        """The colour scale writes "lighter than 2.5" as L2.5."""
        return _Figure.parse(self, _LIGHTER.sub("<", cell) if type(cell) is str else cell, form)


class _Plain(Number):
    words_for_nothing = _NOT_REPORTED


def _uuid(text: str) -> UUID | str:
    """Laboratories also put the owner's own id under such a heading."""
    try:
        return UUID(text)
    except ValueError:
        return text


def columns(detection_limit_ppm: float | None) -> list[Column]:
    gases = [
        Column(
            gas,
            _Figure(1_000_000, detection_limit_ppm),
            [form for n in names for form in (n, f"{n} {gas}", f"{gas} {n}")],
            units=_BY_VOLUME,
        )
        for gas, names in _GASES.items()
    ]
    oil = [
        Column(
            name,
            (_Colour if name == "colour" else _Figure)(MOST[name] / min([1, *units.values()])),
            names.split(", "),
            units=units,
        )
        for name, (names, units) in _OIL.items()
    ]
    return [
        Column("transformer", Identifier(), _TRANSFORMER),
        Column("transformer_id", Parsed(_uuid)),
        Column("external_id", Identifier(), _NUMBER),
        Column("sampled_on", Day(), _DAY, required=True),
        *gases,
        *oil,
        Column("reported_tdcg_ppm", _Plain(0, MOST_TDCG_PPM), _TOTAL, units=_BY_VOLUME),
        Column("recomputed_tdcg_ppm"),  # In an export; passed over.
        Column("oil_temperature_c", _Plain(*TEMPERATURES_C), _WARMTH, units={"°C": 1, "C": 1}),
        Column("laboratory", Text(), ("Lab", "Laboratorium")),
        Column("remark", Text(10_000), ("Comment", "Merknad", "Kommentar")),
        Column("exclusion_reason", Text(10_000)),
    ]
