"""What reports call the catalogue's entries. A company's own are shown by their codes."""

from gridlife.assets.catalogue.shipped import CHECKPOINTS, KINDS, MATERIALS
from gridlife.kit.locale import Locale, Phrase, in_sentence
from gridlife.kit.notices import Shown, Values

CHECKPOINT_NAMES: dict[str, Phrase] = {entry["code"]: entry["name"] for entry in CHECKPOINTS}
_KINDS = {entry["code"]: entry["name"] for entry in KINDS}
_MATERIALS = {(kind, each["code"]): each["name"] for kind in MATERIALS for each in MATERIALS[kind]}


def kind_name(t: Locale, kind: str) -> str:
    return t.named(_KINDS, kind)


def material_name(t: Locale, kind: str | None, material: str) -> str:
    return t.named(_MATERIALS, (kind, material), material)


def _kinds(t: Locale, codes: object) -> str:
    return t.listing([in_sentence(kind_name(t, code)) for code in str(codes).split(", ")])


def _checkpoints(t: Locale, values: Values) -> str:
    codes = str(values["checkpoints"]).split(", ")
    return t.listing(
        [in_sentence(t(CHECKPOINT_NAMES[c])) if c in CHECKPOINT_NAMES else c for c in codes]
    )


def _material(t: Locale, values: Values, name: str) -> str:
    return in_sentence(material_name(t, str(values.get("kind")), str(values[name])))


NAMES_IN_NOTICES: Shown = {
    "kind": lambda t, values: _kinds(t, values["kind"]),
    "kinds": lambda t, values: _kinds(t, values["kinds"]),
    "checkpoints": _checkpoints,
    "material": lambda t, values: _material(t, values, "material"),
    "assumed": lambda t, values: _material(t, values, "assumed"),
}
