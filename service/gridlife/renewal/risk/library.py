"""The starter library of failure modes, and the HAZOP guide words, in each language."""

from collections.abc import Collection
from dataclasses import dataclass

from gridlife.kit.locale import Language
from gridlife.kit.schemas import Schema
from gridlife.renewal.risk.rows import FmecaRow, GuideWord

Words = tuple[str, str]
"""English, Norwegian."""


@dataclass(frozen=True)
class _Mode:
    name: Words
    causes: list[Words]
    detection: Words
    subsystem_effect: Words
    system_effect: Words
    corrective: Words
    preventive: Words


_WEAR = ("Wear", "Slitasje")
_OVERLOAD = ("Overload", "Overlast")
_TREES = ("Trees", "Trær")
_CLASHING = ("Clashing in wind", "Sammenslag i vind")
_CORROSION = ("Corrosion", "Korrosjon")
_ROT = ("Rot", "Råte")
_LIGHTNING = ("Lightning", "Lyn")
_WIND = ("Wind", "Vind")
_CRACKS = ("Cracks", "Sprekker")
_MOUNTING = ("Bad mounting", "Feilmontering")
_DIRT = ("Dirt", "Smuss")

_SEEN = ("Inspection or survey", "Inspeksjon eller tilstandskontroll")
_TRIPS = ("The protection trips", "Vernet løser ut")
_MEASURED = ("Measurement", "Måling")
_TESTED = ("Function test", "Funksjonsprøving")
_DEAD = ("The line is disconnected", "Linjen kobles ut")
_DROPS = ("A phase may drop", "En fase kan falle ned")
_OUTAGE = ("Interruption of supply", "Avbrudd i forsyningen")
_DANGER = ("Interruption; danger to people", "Avbrudd; fare for personer")
_REPLACE = ("Replace the part", "Skift delen")
_REPAIR = ("Clear the fault and repair", "Fjern feilen og reparer")
_IN_TIME = ("Survey, and replace in time", "Kontroller tilstanden, og skift i tide")
_UPRATE = ("Larger cross-section", "Større tverrsnitt")
_RELIEVE = ("Move load to another feeder", "Flytt last til en annen avgang")
_SERVICE = ("Clean, grease and exercise", "Rengjør, smør og prøvekjør")
_WEAKENS = ("Loses strength", "Mister styrke")

_SUPPORT = _Mode(
    ("Loses support", "Mister støtteevne"),
    [("Broken wire", "Trådbrudd"), ("Poor anchoring", "Dårlig forankring"), _CORROSION],
    _SEEN,
    ("The pylon may lean or topple", "Masten kan bli skjev eller velte"),
    _DANGER,
    ("Tighten, anchor anew or replace", "Stram, forankre på nytt eller skift"),
    _IN_TIME,
)

_UNITS: dict[str, tuple[Words, Words, list[_Mode]]] = {
    "conductor": (
        ("Conductor", "Faseline"),
        ("Carry the current", "Føre strømmen"),
        [
            _Mode(
                ("Earth fault", "Jordfeil"),
                [_TREES, _WEAR, _CORROSION],
                _TRIPS, _DEAD, _DANGER, _REPAIR,
                ("Clear the right-of-way", "Rydd traseen"),
            ),
            _Mode(
                ("Phase-to-phase fault", "Kortslutning mellom faser"),
                [_CLASHING, _TREES],
                _TRIPS, _DEAD, _OUTAGE, _REPAIR,
                ("Wider spacing, or covered conductor", "Større faseavstand eller belagt line"),
            ),
            _Mode(
                ("High loss", "Høyt tap"),
                [_OVERLOAD, _CORROSION, _WEAR],
                _MEASURED,
                ("Conductor and joints run hot", "Line og skjøter blir varme"),
                ("Higher cost of losses", "Høyere tapskostnad"),
                _RELIEVE, _UPRATE,
            ),
            _Mode(
                ("Voltage out of range", "Spenning utenfor grensene"),
                [_OVERLOAD],
                _MEASURED,
                ("Large voltage drop", "Stort spenningsfall"),
                ("Poor quality of supply", "Dårlig leveringskvalitet"),
                _RELIEVE, _UPRATE,
            ),
            _Mode(
                ("Wrong sag", "Feil pilhøyde"),
                [_OVERLOAD, _WEAR, _TREES],
                _SEEN,
                ("Low clearance, or high tension", "Liten avstand eller stort strekk"),
                _DANGER,
                ("Adjust the sag", "Reguler pilhøyden"),
                ("Measure the clearance", "Mål avstanden til bakken"),
            ),
        ],
    ),
    "pole": (
        ("Pole", "Stolpe"),
        ("Hold the line above the ground", "Holde linjen over bakken"),
        [
            _Mode(
                _WEAKENS,
                [
                    _ROT, ("Woodpeckers", "Hakkespett"), ("Ants", "Maur"), ("Fire", "Brann"),
                    _LIGHTNING, ("Collision", "Påkjørsel"), _WIND, ("Fatigue", "Utmatting"),
                ],
                _SEEN,
                ("The pole may break", "Stolpen kan knekke"),
                _DANGER, _REPLACE,
                ("Test for rot, and replace in time", "Utfør råtekontroll, og skift i tide"),
            )
        ],
    ),
    "crossarm": (
        ("Crossarm", "Travers"),
        ("Carry the insulators and keep the phases apart", "Bære isolatorene og skille fasene"),
        [
            _Mode(
                _WEAKENS,
                [_ROT, _CORROSION, _CRACKS, _MOUNTING, _LIGHTNING, _WIND],
                _SEEN, _DROPS, _DANGER, _REPLACE, _IN_TIME,
            )
        ],
    ),
    "insulator": (
        ("Insulator", "Isolator"),
        ("Hold the conductor and insulate it from earth", "Holde linen og isolere den fra jord"),
        [
            _Mode(
                _WEAKENS,
                [_CRACKS, ("Defects", "Produksjonsfeil"), _MOUNTING],
                _SEEN, _DROPS, _DANGER, _REPLACE, _IN_TIME,
            ),
            _Mode(
                ("Loses insulation", "Mister isolasjonsevne"),
                [
                    _CRACKS, ("Salt and dirt", "Salt og smuss"), ("Flashover", "Overslag"),
                    ("Defects", "Produksjonsfeil"),
                ],
                _TRIPS,
                ("Earth fault or pole fire", "Jordfeil eller stolpebrann"),
                _OUTAGE, _REPLACE, _IN_TIME,
            ),
        ],
    ),
    "guy": (("Guy", "Bardun"), ("Take up sideways forces", "Ta opp sidekrefter"), [_SUPPORT]),
    "foundation": (
        ("Foundation", "Fundament"), ("Keep the pylon upright", "Holde masten oppreist"), [_SUPPORT]
    ),
    "switch": (
        ("Switch", "Bryter"),
        ("Connect and disconnect the line", "Koble linjen inn og ut"),
        [
            _Mode(
                ("Does not break", "Bryter ikke"),
                [("Welding", "Sammensveising"), _CORROSION, _DIRT],
                _TESTED,
                ("The section cannot be isolated", "Seksjonen kan ikke frakobles"),
                ("A wider and longer interruption", "Større og lengre avbrudd"),
                _REPLACE, _SERVICE,
            ),
            _Mode(
                ("Does not conduct", "Leder ikke"),
                [("Poor contact", "Dårlig kontakt"), _CORROSION, _DIRT],
                ("Thermography", "Termografering"),
                ("Overheating, or an open phase", "Varmgang eller fasebrudd"),
                _OUTAGE, _REPLACE, _SERVICE,
            ),
        ],
    ),
    "earth_wire": (
        ("Earth wire", "Jordline"),
        ("Lead fault and lightning currents to earth", "Lede feil- og lynstrøm til jord"),
        [
            _Mode(
                ("Does not conduct", "Leder ikke"),
                [("Cut", "Brudd"), ("Undersized", "Underdimensjonert"), ("Missing", "Mangler")],
                _MEASURED,
                ("High touch voltage during a fault", "Høy berøringsspenning ved feil"),
                ("Danger to people and equipment", "Fare for personer og utstyr"),
                _REPLACE,
                ("Measure the earthing", "Mål jordingen"),
            )
        ],
    ),
}  # fmt: skip

KINDS = tuple(_UNITS)

_GUIDE_WORDS: dict[GuideWord, tuple[Words, Words]] = {
    "more": (("More", "Mer"), ("More current than intended", "Mer strøm enn forutsatt")),
    "less": (("Less", "Mindre"), ("Less clearance to the ground", "Mindre avstand til bakken")),
    "none": (("None", "Ingen"), ("No earthing", "Ingen jording")),
    "reverse": (("Reverse", "Motsatt"), ("Back-feed into the line", "Tilbakemating til linjen")),
    "part_of": (("Part of", "Del av"), ("Only two phases open", "Bare to faser brytes")),
    "as_well_as": (("As well as", "I tillegg til"), ("Both ice and wind", "Både is og vind")),
    "other_than": (("Other than", "Annet enn"), ("The wrong switch opens", "Feil bryter åpnes")),
}  # fmt: skip


class GuideWordEntry(Schema):
    """A word to try on each parameter of each node."""

    code: GuideWord
    name: str
    example: str


def guide_words(lang: Language) -> list[GuideWordEntry]:
    i = int(lang == "nb")
    return [
        GuideWordEntry(code=code, name=name[i], example=example[i])
        for code, (name, example) in _GUIDE_WORDS.items()
    ]


def fmeca_rows(lang: Language, kinds: Collection[str] = KINDS) -> list[FmecaRow]:
    """The rows for these kinds. Frequency and rank belong to the line, and are left open."""
    i = int(lang == "nb")
    return [
        FmecaRow(
            unit=unit[i],
            kind=kind,
            function=function[i],
            operating_mode=("In service", "I drift")[i],
            failure_mode=mode.name[i],
            causes=[cause[i] for cause in mode.causes],
            detection=mode.detection[i],
            subsystem_effect=mode.subsystem_effect[i],
            system_effect=mode.system_effect[i],
            corrective_measures=mode.corrective[i],
            preventive_measures=mode.preventive[i],
        )
        for kind, (unit, function, modes) in _UNITS.items()
        if kind in kinds
        for mode in modes
    ]
