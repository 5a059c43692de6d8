"""The starter library of failure modes, and the HAZOP guide words."""

from collections.abc import Collection
from dataclasses import dataclass

from gridlife.kit.locale import Language, Locale, Phrase
from gridlife.kit.schemas import Schema
from gridlife.renewal.risk.rows import FmecaRow, GuideWord


@dataclass(frozen=True)
class _Mode:
    name: Phrase
    causes: list[Phrase]
    detection: Phrase
    subsystem_effect: Phrase
    system_effect: Phrase
    corrective: Phrase
    preventive: Phrase


_WEAR = Phrase("Wear", "FMECA")
_OVERLOAD = Phrase("Overload", "FMECA")
_TREES = Phrase("Trees", "FMECA")
_CLASHING = Phrase("Clashing in wind")
_CORROSION = Phrase("Corrosion", "FMECA")
_ROT = Phrase("Rot", "FMECA")
_LIGHTNING = Phrase("Lightning", "FMECA")
_WIND = Phrase("Wind", "FMECA")
_CRACKS = Phrase("Cracks", "FMECA")
_MOUNTING = Phrase("Bad mounting", "FMECA")
_DIRT = Phrase("Dirt", "FMECA")

_SEEN = Phrase("Inspection or survey")
_TRIPS = Phrase("The protection trips")
_MEASURED = Phrase("Measurement", "FMECA")
_TESTED = Phrase("Function test", "FMECA")
_DEAD = Phrase("The line is disconnected")
_DROPS = Phrase("A phase may drop")
_OUTAGE = Phrase("Interruption of supply")
_DANGER = Phrase("Interruption; danger to people")
_REPLACE = Phrase("Replace the part")
_REPAIR = Phrase("Clear the fault and repair")
_IN_TIME = Phrase("Survey, and replace in time")
_UPRATE = Phrase("Larger cross-section", "FMECA")
_RELIEVE = Phrase("Move load to another feeder")
_SERVICE = Phrase("Clean, grease and exercise")
_WEAKENS = Phrase("Loses strength", "FMECA")

_SUPPORT = _Mode(
    Phrase("Loses support", "FMECA"),
    [Phrase("Broken wire", "FMECA"), Phrase("Poor anchoring", "FMECA"), _CORROSION],
    _SEEN,
    Phrase("The pylon may lean or topple"),
    _DANGER,
    Phrase("Tighten, anchor anew or replace"),
    _IN_TIME,
)

_UNITS: dict[str, tuple[Phrase, Phrase, list[_Mode]]] = {
    "conductor": (
        Phrase("Conductor", "FMECA"),
        Phrase("Carry the current"),
        [
            _Mode(
                Phrase("Earth fault", "FMECA"),
                [_TREES, _WEAR, _CORROSION],
                _TRIPS,
                _DEAD,
                _DANGER,
                _REPAIR,
                Phrase("Clear the right-of-way"),
            ),
            _Mode(
                Phrase("Phase-to-phase fault", "FMECA"),
                [_CLASHING, _TREES],
                _TRIPS,
                _DEAD,
                _OUTAGE,
                _REPAIR,
                Phrase("Wider spacing, or covered conductor"),
            ),
            _Mode(
                Phrase("High loss", "FMECA"),
                [_OVERLOAD, _CORROSION, _WEAR],
                _MEASURED,
                Phrase("Conductor and joints run hot"),
                Phrase("Higher cost of losses"),
                _RELIEVE,
                _UPRATE,
            ),
            _Mode(
                Phrase("Voltage out of range"),
                [_OVERLOAD],
                _MEASURED,
                Phrase("Large voltage drop"),
                Phrase("Poor quality of supply"),
                _RELIEVE,
                _UPRATE,
            ),
            _Mode(
                Phrase("Wrong sag", "FMECA"),
                [_OVERLOAD, _WEAR, _TREES],
                _SEEN,
                Phrase("Low clearance, or high tension"),
                _DANGER,
                Phrase("Adjust the sag"),
                Phrase("Measure the clearance"),
            ),
        ],
    ),
    "pole": (
        Phrase("Pole", "FMECA"),
        Phrase("Hold the line above the ground"),
        [
            _Mode(
                _WEAKENS,
                [
                    _ROT,
                    Phrase("Woodpeckers", "FMECA"),
                    Phrase("Ants", "FMECA"),
                    Phrase("Fire", "FMECA"),
                    _LIGHTNING,
                    Phrase("Collision", "FMECA"),
                    _WIND,
                    Phrase("Fatigue", "FMECA"),
                ],
                _SEEN,
                Phrase("The pole may break"),
                _DANGER,
                _REPLACE,
                Phrase("Test for rot, and replace in time"),
            )
        ],
    ),
    "crossarm": (
        Phrase("Crossarm", "FMECA"),
        Phrase("Carry the insulators and keep the phases apart"),
        [
            _Mode(
                _WEAKENS,
                [_ROT, _CORROSION, _CRACKS, _MOUNTING, _LIGHTNING, _WIND],
                _SEEN,
                _DROPS,
                _DANGER,
                _REPLACE,
                _IN_TIME,
            )
        ],
    ),
    "insulator": (
        Phrase("Insulator", "FMECA"),
        Phrase("Hold the conductor and insulate it from earth"),
        [
            _Mode(
                _WEAKENS,
                [_CRACKS, Phrase("Defects", "FMECA"), _MOUNTING],
                _SEEN,
                _DROPS,
                _DANGER,
                _REPLACE,
                _IN_TIME,
            ),
            _Mode(
                Phrase("Loses insulation", "FMECA"),
                [
                    _CRACKS,
                    Phrase("Salt and dirt"),
                    Phrase("Flashover", "FMECA"),
                    Phrase("Defects", "FMECA"),
                ],
                _TRIPS,
                Phrase("Earth fault or pole fire"),
                _OUTAGE,
                _REPLACE,
                _IN_TIME,
            ),
        ],
    ),
    "guy": (Phrase("Guy", "FMECA"), Phrase("Take up sideways forces"), [_SUPPORT]),
    "foundation": (Phrase("Foundation", "FMECA"), Phrase("Keep the pylon upright"), [_SUPPORT]),
    "switch": (
        Phrase("Switch", "FMECA"),
        Phrase("Connect and disconnect the line"),
        [
            _Mode(
                Phrase("Does not break"),
                [Phrase("Welding", "FMECA"), _CORROSION, _DIRT],
                _TESTED,
                Phrase("The section cannot be isolated"),
                Phrase("A wider and longer interruption"),
                _REPLACE,
                _SERVICE,
            ),
            _Mode(
                Phrase("Does not conduct"),
                [Phrase("Poor contact", "FMECA"), _CORROSION, _DIRT],
                Phrase("Thermography", "FMECA"),
                Phrase("Overheating, or an open phase"),
                _OUTAGE,
                _REPLACE,
                _SERVICE,
            ),
        ],
    ),
    "earth_wire": (
        Phrase("Earth wire", "FMECA"),
        Phrase("Lead fault and lightning currents to earth"),
        [
            _Mode(
                Phrase("Does not conduct"),
                [Phrase("Cut", "FMECA"), Phrase("Undersized", "FMECA"), Phrase("Missing", "FMECA")],
                _MEASURED,
                Phrase("High touch voltage during a fault"),
                Phrase("Danger to people and equipment"),
                _REPLACE,
                Phrase("Measure the earthing"),
            )
        ],
    ),
}

KINDS = tuple(_UNITS)

_GUIDE_WORDS: dict[GuideWord, tuple[Phrase, Phrase]] = {
    "more": (Phrase("More", "HAZOP"), Phrase("More current than intended")),
    "less": (Phrase("Less", "HAZOP"), Phrase("Less clearance to the ground")),
    "none": (Phrase("None", "HAZOP"), Phrase("No earthing", "HAZOP")),
    "reverse": (Phrase("Reverse", "HAZOP"), Phrase("Back-feed into the line")),
    "part_of": (Phrase("Part of", "HAZOP"), Phrase("Only two phases open")),
    "as_well_as": (Phrase("As well as"), Phrase("Both ice and wind")),
    "other_than": (Phrase("Other than", "HAZOP"), Phrase("The wrong switch opens")),
}


class GuideWordEntry(Schema):
    """A word to try on each parameter of each node."""

    code: GuideWord
    name: str
    example: str


def guide_words(lang: Language) -> list[GuideWordEntry]:
    t = Locale(lang)
    return [
        GuideWordEntry(code=code, name=t(name), example=t(example))
        for code, (name, example) in _GUIDE_WORDS.items()
    ]


def fmeca_rows(lang: Language, kinds: Collection[str] = KINDS) -> list[FmecaRow]:
    """The rows for these kinds. Frequency and rank belong to the line, and are left open."""
    t = Locale(lang)
    return [
        FmecaRow(
            unit=t(unit),
            kind=kind,
            function=t(function),
            operating_mode=t.within("FMECA", "In service"),
            failure_mode=t(mode.name),
            causes=[t(cause) for cause in mode.causes],
            detection=t(mode.detection),
            subsystem_effect=t(mode.subsystem_effect),
            system_effect=t(mode.system_effect),
            corrective_measures=t(mode.corrective),
            preventive_measures=t(mode.preventive),
        )
        for kind, (unit, function, modes) in _UNITS.items()
        if kind in kinds
        for mode in modes
    ]
