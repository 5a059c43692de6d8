"""The catalogue that a new installation starts with."""

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint, Entry, GradeScale, Kind, Material
from gridlife.kit.locale import Phrase, bilingual
from gridlife.kit.tables import Json

DEFAULT_SCALE = "1-is-new"


def _entry(code: str, name: Phrase, *aliases: str, **more: object) -> Json:
    """Aliases are what files may call it, in any language."""
    return {"code": code, "name": name, "aliases": list(aliases), **more}


KINDS = [
    _entry("conductor", Phrase("Conductor"), "Line", "Leder", unit="piece"),
    _entry("insulator", Phrase("Insulator"), unit="piece"),
    _entry("pole", Phrase("Pole"), "Trestolpe", unit="piece"),
    _entry("crossarm", Phrase("Crossarm"), "Cross arm", unit="piece"),
    _entry("foundation", Phrase("Foundation"), "Fundamentering", unit="piece"),
    _entry("joint", Phrase("Joints and clamps"), "Skjøt", "Klemme", unit="piece"),
    _entry("guy", Phrase("Guy"), unit="piece"),
    _entry("tie", Phrase("Tie or suspension"), "Bendsling", unit="piece"),
    _entry("switch", Phrase("Switch"), unit="piece"),
    _entry("earth_wire", Phrase("Earth wire"), "Jordleder", unit="piece"),
    _entry("cable", Phrase("Cable"), "Jordkabel", unit="m"),
    _entry("pipe", Phrase("Pipe"), "Vannledning", unit="m"),
    _entry("transformer", Phrase("Transformer"), "Trafo", unit="piece"),
    _entry("power_transformer", Phrase("Power transformer"), "Krafttrafo", unit="piece"),
]

_STEEL = _entry("steel", Phrase("Steel"))
_CONCRETE = _entry("concrete", Phrase("Concrete"))
_COMPOSITE = _entry("composite", Phrase("Composite"))
MATERIALS = {
    "conductor": [
        _entry("cu", Phrase("Copper"), "Kopper"),
        _entry("feal", Phrase("Steel-reinforced aluminium"), "ACSR"),
        _entry("fe", Phrase("Steel wire"), "Steel", "Stål", "Jern"),
        _entry("blx", Phrase("Covered conductor BLX")),
        _entry("bll", Phrase("Covered conductor BLL")),
    ],
    "insulator": [
        _entry("porcelain", Phrase("Porcelain")),
        _COMPOSITE,
        _entry("glass", Phrase("Glass")),
    ],
    "pole": [
        _entry("creosote", Phrase("Creosote-treated wood"), "Kreosot"),
        _entry("salt", Phrase("Salt-treated wood")),
        _STEEL,
        _CONCRETE,
        _COMPOSITE,
    ],
    "crossarm": [
        _STEEL,
        _entry("wood", Phrase("Wood"), "Limtre"),
        _entry("aluminium", Phrase("Aluminium"), "Aluminum", "Alu"),
    ],
    "foundation": [_entry("soil", Phrase("Soil")), _entry("rock", Phrase("Rock")), _CONCRETE],
    "cable": [_entry("xlpe", Phrase("XLPE")), _entry("paper", Phrase("Oil-paper"))],
    "pipe": [
        _entry("grey_cast_iron", Phrase("Grey cast iron"), "SJG", "Gray cast iron"),
        _entry("ductile_iron", Phrase("Ductile iron"), "SJK", "Seigjern"),
        _entry("pe", Phrase("Polyethylene")),
        _entry("pvc", Phrase("PVC"), "Polyvinyl chloride", "Polyvinylklorid"),
        _entry("grp", Phrase("Glass-fibre polyester"), "GUP"),
        _entry("asbestos_cement", Phrase("Asbestos cement"), "Asbest", "Eternitt"),
        _STEEL,
        _CONCRETE,
    ],
}

_GRADED = ("conductor", "insulator", "pole", "crossarm", "foundation")
_ALSO_GRADED = ("joint", "guy", "tie", "switch")
_QUESTIONS = [
    ("matches_profile", Phrase("Placement matches the profile")),
    ("matches_nis", Phrase("Placement matches the NIS")),
    ("clearance", Phrase("Clearance to other objects is kept")),
    ("right_of_way", Phrase("Right-of-way is cleared")),
]
_IN_NETBAS = {"crossarm": ["Travers og klaver"]}
CHECKPOINTS = [
    _entry(
        k["code"],
        k["name"],
        *k["aliases"],
        *_IN_NETBAS.get(k["code"], []),
        kind=k["code"],
        takes="grade",
    )
    for k in KINDS
    if k["code"] in _GRADED + _ALSO_GRADED
] + [
    # NetBas numbers these questions from 12, and companies word them as they like.
    _entry(*question, f"Fornyelse - {number}", kind=None, takes="answer")
    for number, question in enumerate(_QUESTIONS, start=12)
]

GRADE_SCALES = [
    _entry(DEFAULT_SCALE, Phrase("1 is as new"), lowest=1, grades=[1, 2, 3, 4, 5]),
    _entry("5-is-new", Phrase("5 is as new"), lowest=1, grades=[5, 4, 3, 2, 1]),
]


def store_shipped(session: Session) -> None:
    """Add the entries that are missing; a company's own changes stay."""
    materials = [entry | {"kind": kind} for kind, entries in MATERIALS.items() for entry in entries]
    add_missing(session, Kind, KINDS, "code")
    add_missing(session, Material, materials, "kind", "code")
    add_missing(session, Checkpoint, CHECKPOINTS, "code")
    add_missing(session, GradeScale, GRADE_SCALES, "code")


def add_missing(session: Session, table: type[Entry], entries: list[Json], *key: str) -> None:
    stored = {tuple(row) for row in session.execute(select(*(getattr(table, k) for k in key)))}
    if missing := [entry for entry in entries if tuple(entry[k] for k in key) not in stored]:
        session.execute(insert(table), [_as_stored(**entry) for entry in missing])


def _as_stored(name: Phrase | None = None, **entry: object) -> Json:
    return entry | bilingual("name", name) if name else entry
