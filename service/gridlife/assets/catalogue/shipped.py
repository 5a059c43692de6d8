"""The catalogue that a new installation starts with."""

from sqlalchemy import insert, select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.tables import Checkpoint, Entry, GradeScale, Kind, Material
from gridlife.kit.tables import Json

DEFAULT_SCALE = "1-is-new"


def _entry(code: str, name_en: str, name_nb: str, *aliases: str, **more: object) -> Json:
    return {"code": code, "name_en": name_en, "name_nb": name_nb, "aliases": list(aliases), **more}


KINDS = [
    _entry("conductor", "Conductor", "Faseline", "Line", "Leder", unit="piece"),
    _entry("insulator", "Insulator", "Isolator", unit="piece"),
    _entry("pole", "Pole", "Stolpe", "Trestolpe", unit="piece"),
    _entry("crossarm", "Crossarm", "Travers", "Cross arm", unit="piece"),
    _entry("foundation", "Foundation", "Fundament", "Fundamentering", unit="piece"),
    _entry("joint", "Joints and clamps", "Klemmer og skjøter", "Skjøt", "Klemme", unit="piece"),
    _entry("guy", "Guy", "Bardun", unit="piece"),
    _entry("tie", "Tie or suspension", "Bendsling eller oppheng", "Bendsling", unit="piece"),
    _entry("switch", "Switch", "Bryter", unit="piece"),
    _entry("earth_wire", "Earth wire", "Jordline", "Jordleder", unit="piece"),
    _entry("cable", "Cable", "Kabel", "Jordkabel", unit="m"),
    _entry("pipe", "Pipe", "Rør", "Vannledning", unit="m"),
    _entry("transformer", "Transformer", "Transformator", "Trafo", unit="piece"),
    _entry(
        "power_transformer", "Power transformer", "Krafttransformator", "Krafttrafo", unit="piece"
    ),
]

_STEEL = _entry("steel", "Steel", "Stål")
_CONCRETE = _entry("concrete", "Concrete", "Betong")
_COMPOSITE = _entry("composite", "Composite", "Kompositt")
MATERIALS = {
    "conductor": [
        _entry("cu", "Copper", "Kobber", "Kopper"),
        _entry("feal", "Steel-reinforced aluminium", "Stålaluminium", "ACSR"),
        _entry("fe", "Steel wire", "Ståltråd", "Steel", "Stål", "Jern"),
        _entry("blx", "Covered conductor BLX", "Belagt line BLX"),
        _entry("bll", "Covered conductor BLL", "Belagt line BLL"),
    ],
    "insulator": [
        _entry("porcelain", "Porcelain", "Porselen"),
        _COMPOSITE,
        _entry("glass", "Glass", "Glass"),
    ],
    "pole": [
        _entry("creosote", "Creosote-treated wood", "Kreosotimpregnert", "Kreosot"),
        _entry("salt", "Salt-treated wood", "Saltimpregnert"),
        _STEEL,
        _CONCRETE,
        _COMPOSITE,
    ],
    "crossarm": [
        _STEEL,
        _entry("wood", "Wood", "Tre", "Limtre"),
        _entry("aluminium", "Aluminium", "Aluminium", "Aluminum", "Alu"),
    ],
    "foundation": [_entry("soil", "Soil", "Jord"), _entry("rock", "Rock", "Fjell"), _CONCRETE],
    "cable": [_entry("xlpe", "XLPE", "PEX"), _entry("paper", "Oil-paper", "Oljepapir")],
    "pipe": [
        _entry("grey_cast_iron", "Grey cast iron", "Grått støpejern", "SJG", "Gray cast iron"),
        _entry("ductile_iron", "Ductile iron", "Duktilt støpejern", "SJK", "Seigjern"),
        _entry("pe", "Polyethylene", "Polyetylen"),
        _entry("pvc", "PVC", "PVC", "Polyvinyl chloride", "Polyvinylklorid"),
        _entry("grp", "Glass-fibre polyester", "Glassfiberarmert polyester", "GUP"),
        _entry("asbestos_cement", "Asbestos cement", "Asbestsement", "Asbest", "Eternitt"),
        _STEEL,
        _CONCRETE,
    ],
}

_GRADED = ("conductor", "insulator", "pole", "crossarm", "foundation")
_ALSO_GRADED = ("joint", "guy", "tie", "switch")
_QUESTIONS = [
    ("matches_profile", "Placement matches the profile", "Plassering stemmer med profil"),
    ("matches_nis", "Placement matches the NIS", "Plassering stemmer med NIS"),
    ("clearance", "Clearance to other objects is kept", "Avstand til andre objekter er i orden"),
    ("right_of_way", "Right-of-way is cleared", "Traseen er ryddet"),
]
_IN_NETBAS = {"crossarm": ["Travers og klaver"]}
CHECKPOINTS = [
    _entry(
        k["code"],
        k["name_en"],
        k["name_nb"],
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
    _entry(DEFAULT_SCALE, "1 is as new", "1 er som ny", lowest=1, grades=[1, 2, 3, 4, 5]),
    _entry("5-is-new", "5 is as new", "5 er som ny", lowest=1, grades=[5, 4, 3, 2, 1]),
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
        session.execute(insert(table), missing)
