"""The tables of a network, and their English and Norwegian names."""

from uuid import UUID

from gridlife.kit.tabular import (
    Boolean,
    Choice,
    Column,
    Identifier,
    Integer,
    Number,
    Parsed,
    Text,
    Vocabulary,
    Year,
)

TABLE_NAMES = Vocabulary(
    "table",
    {
        "sources": ["source", "kilder", "innmating"],
        "nodes": ["noder", "knutepunkter"],
        "branches": ["grener", "seksjoner"],
        "ties": ["open points", "delingspunkter"],
        "loads": ["load points", "laster", "lastpunkter"],
        "customer_groups": ["kundegrupper"],
        "point_faults": ["punktfeil"],
        "common_mode_faults": ["fellesfeil"],
        "billing": ["avregning"],
    },
)
_GROUPS = Vocabulary(
    "customer group",
    {
        "household": ["residential", "husholdning"],
        "agriculture": ["jordbruk"],
        "industry": ["industri"],
        "commercial": ["handel og tjenester"],
        "public": ["offentlig", "offentlig virksomhet"],
        "electric_process_industry": ["industri med eldrevne prosesser"],
    },
)


def _choice(noun: str, **names: list[str]) -> Choice:
    return Choice(Vocabulary(noun, names))


def _uuid(text: str) -> UUID:
    try:
        return UUID(text)
    except ValueError:
        raise ValueError("is not a line's id. Put external ids under line_external_id.") from None


GROUP = Parsed(lambda text: _GROUPS.find(text) or text.lower())
"""A company's own tariff may have other groups."""
_DEVICE = _choice(
    "device",
    breaker=["circuit breaker", "effektbryter"],
    recloser=["gjeninnkobler"],
    fuse=["sikring"],
    manual=["disconnector", "manuell", "skillebryter"],
    remote=["fjernstyrt"],
    none=["ingen", "null"],
)
_KIND = _choice(
    "kind",
    bare_overhead=["overhead", "bare", "luftledning", "blank line"],
    covered_overhead=["covered", "belagt line", "blx"],
    cable=["kabel", "jordkabel"],
    other=["annet"],
)
_ENVIRONMENT = _choice(
    "environment",
    field=["åpent", "åker"],
    roadside=["veikant"],
    normal_forest=["forest", "skog"],
    dense_forest=["tett skog"],
)
_INSPECTION = _choice("inspection", extended=["utvidet"], normal=[], reduced=["redusert"])
_CONSTRUCTION = _choice("construction", reliable=["pålitelig"], normal=[], poor=["svak"])


def _id(name: str, *aliases: str, required: bool = True) -> Column:
    return Column(name, Identifier(), aliases, required)


def _number(name: str, *aliases: str, required: bool = False) -> Column:
    """Its bounds are the content's, whose refusal names the element."""
    return Column(name, Number(), aliases, required)


def _switchgear(end: str, norwegian: str) -> list[Column]:
    return [
        Column(f"{end}_device", _DEVICE, [f"Bryter {norwegian}"]),
        _id(f"{end}_device_id", required=False),
        Column(f"{end}_device_fuse_saving", Boolean()),
        Column(f"{end}_device_remote_controlled", Boolean()),
        _number(f"{end}_device_fuse_success_probability"),
        _number(f"{end}_device_faults_per_year"),
        _number(f"{end}_device_repair_hours"),
    ]


_NODE = _id("node", "bus", "Knutepunkt")
_ENDS = [_id("from_node", "from", "Fra", "Fra node"), _id("to_node", "to", "Til", "Til node")]
_CAPACITY = _number("capacity_mw", "Kapasitet (MW)")
_CUSTOMERS = Column("customers", Integer(), ["Kunder", "Antall kunder"], required=True)
_FEEDER = _id("feeder", "Avgang", required=False)
_FAULT = [
    _number("faults_per_year", "Feil per år", required=True),
    _number("repair_hours", "Reparasjonstid (timer)", required=True),
    Column("cause", Parsed(str.lower), ["Årsak"]),
]

COLUMNS: dict[str, list[Column]] = {
    "sources": [_NODE, _CAPACITY],
    "nodes": [_id("node", "id", "bus", "Knutepunkt")],
    "branches": [
        _id("id", "branch", "Gren"),
        *_ENDS,
        _number("length_km", "Lengde (km)", required=True),
        _number("faults_per_km_year", "Feil per km og år"),
        _number("faults_per_year", "Feil per år"),
        _number("repair_hours", "Reparasjonstid (timer)"),
        _number("temporary_faults_per_km_year", "Forbigående feil per km og år"),
        *_switchgear("from", "fra"),
        *_switchgear("to", "til"),
        Column("kind", _KIND, ["Type"]),
        Column("environment", _ENVIRONMENT, ["Omgivelser"]),
        Column("inspection", _INSPECTION, ["Inspeksjon"]),
        Column("condition", Integer(), ["Tilstand"]),
        Column("construction", _CONSTRUCTION, ["Konstruksjon"]),
        _CAPACITY,
        Column("installed_year", Year(), ["Byggeår"]),
        Column("line_id", Parsed(_uuid)),
        _id("line_external_id", "line", "Linje", required=False),
        _FEEDER,
    ],
    "ties": [
        _id("id", "tie", "Delingspunkt"),
        *_ENDS,
        Column("device", _DEVICE, ["Bryter"]),
        _CAPACITY,
        _number("transfer_probability"),
    ],
    "loads": [
        _id("id", "load", "Lastpunkt", required=False),
        _NODE,
        _CUSTOMERS,
        _number("average_mw", "Middellast (MW)", required=True),
        _number("reference_mw", "Referanselast (MW)"),
        Column("group", GROUP, ["customer group", "Kundegruppe"]),
        _id("substation", "Nettstasjon", required=False),
        _number("annual_tariff_per_customer", "Nettleie per kunde"),
    ],
    "customer_groups": [
        _id("load", "node", "Lastpunkt"),
        Column("group", GROUP, ["customer group", "Kundegruppe"], required=True),
        _number("share", "Andel", required=True),
        Column("customers", Integer(), ["Kunder"]),
    ],
    "point_faults": [_id("id", required=False), _NODE, *_FAULT],
    "common_mode_faults": [
        _id("id"),
        Column("branches", Text(max_length=10_000), ["Grener"]),
        Column("nodes", Text(max_length=10_000), ["Noder"]),
        *_FAULT,
    ],
    "billing": [_FEEDER, _CUSTOMERS],
}
