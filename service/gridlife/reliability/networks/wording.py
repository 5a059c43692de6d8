"""The notices about networks, in English and Norwegian."""

from collections.abc import Sequence

from gridlife.kit.locale import Locale
from gridlife.kit.schemas import Notice

_NAMED = 10

_TEXTS = {
    "unsupplied_loads": (
        "Load points without supply in the normal state are left out of the indices: {ids}. "
        "Customers there: {customers}.",
        "Lastpunkter uten forsyning i normal drift er holdt utenfor indeksene: {ids}. "
        "Kunder der: {customers}.",
    ),
    "unconnected_sources": (
        "No branch or tie reaches these sources, so they supply nothing: {ids}.",
        "Ingen gren eller delingspunkt når disse kildene, så de forsyner ikke noe: {ids}.",
    ),
    "islands": (
        "No source reaches these parts in the normal state: {ids}.",
        "Ingen innmating når disse delene i normal drift: {ids}.",
    ),
    "closed_loops": (
        "These feeders have closed loops, and are calculated as meshed: {ids}.",
        "Disse avgangene har lukkede ringer og beregnes som maskenett: {ids}.",
    ),
    "false_loops": (
        "These feeders have a loop with no breaker inside, which is often an open point recorded "
        "as closed: {ids}. They are calculated as recorded.",
        "Disse avgangene har en ring uten effektbryter inni, ofte et delingspunkt som er "
        "registrert som lukket: {ids}. De beregnes slik de er registrert.",
    ),
    "unnamed_feeders": (
        "Feeders without a name are called after their first branch: {ids}.",
        "Avganger uten navn er oppkalt etter første gren: {ids}.",
    ),
    "joined_feeders": (
        "Feeders with different names are connected, and count as one: {ids}.",
        "Avganger med ulike navn henger sammen og regnes som én: {ids}.",
    ),
    "feeders_without_breaker": (
        "These feeders have no breaker at the busbar: {ids}.",
        "Disse avgangene har ingen effektbryter ved samleskinnen: {ids}.",
    ),
    "defaulted_attributes": (
        "Some elements lack these attributes, so defaults apply: {ids}.",
        "Noen elementer mangler disse egenskapene, så standardverdier brukes: {ids}.",
    ),
    "customers_differ_from_billing": (
        "The load points have {customers} customers, and billing has {billed}.",
        "Lastpunktene har {customers} kunder, mens avregningen har {billed}.",
    ),
    "feeder_customers_differ_from_billing": (
        "The number of customers differs from billing on these feeders: {ids}.",
        "Antall kunder avviker fra avregningen på disse avgangene: {ids}.",
    ),
    "billed_feeders_missing": (
        "Billing names feeders that the network lacks: {ids}.",
        "Avregningen har avganger som ikke finnes i nettet: {ids}.",
    ),
    "no_loads": ("The network has no load points.", "Nettet har ingen lastpunkter."),
    "tables_not_read": (
        "These files or sheets were not read: {ids}.",
        "Disse filene eller arkene ble ikke lest: {ids}.",
    ),
    "columns_not_read": (
        "These columns of {table} were not read: {ids}.",
        "Disse kolonnene i {table} ble ikke lest: {ids}.",
    ),
    "bad_rows": (
        "Nothing was stored, since a network with rows left out would mislead. Bad rows: {rows}.",
        "Ingenting er lagret, siden et nett med utelatte rader ville villede. Rader med feil: "
        "{rows}.",
    ),
    "assumed_customers": (
        "The files have no customer counts. Each load point is given one customer, so SAIFI and "
        "SAIDI are means over load points.",
        "Filene har ikke kundetall. Hvert lastpunkt har fått én kunde, så SAIFI og SAIDI er "
        "gjennomsnitt over lastpunkter.",
    ),
    "assumed_load": (
        "The files have peak loads only. The reference load is taken as the peak, and the average "
        "as {percent} % of it (load_factor). At 100 %, energy not supplied is overstated.",
        "Filene har bare topplast. Referanselasten er satt lik topplasten, og middellasten til "
        "{percent} % av den (load_factor). Ved 100 % blir ikke levert energi for høy.",
    ),
    "assumed_lengths": (
        "The files have no lengths. Each branch has 0 km, and keeps its faults per year. "
        "Temporary faults are left out.",
        "Filene har ikke lengder. Hver gren har 0 km og beholder sine feil per år. "
        "Forbigående feil er utelatt.",
    ),
    "assumed_backup_supplies": (
        "Open switches lead to buses with nothing else on them: {ids}. They are taken as back-up "
        "supplies without a limit (backup_supplies).",
        "Åpne brytere fører til noder uten noe annet: {ids}. De er regnet som reserveforsyning "
        "uten grense (backup_supplies).",
    ),
    "assumed_switchgear": (
        "Disconnectors are taken as manual and breakers as remote-controlled. Breakers reclose if "
        "the temporary faults last at most 3 minutes.",
        "Skillebrytere er regnet som manuelle og effektbrytere som fjernstyrte. Effektbryterne "
        "gjeninnkobler hvis de forbigående feilene varer høyst 3 minutter.",
    ),
    "assumed_bare_conductors": (
        "The files do not tell covered conductors from bare ones. Overhead lines are taken as "
        "bare, but for the types BLX, BLL and EXCEL.",
        "Filene skiller ikke belagte liner fra blanke. Luftledninger er regnet som blanke, "
        "unntatt typene BLX, BLL og EXCEL.",
    ),
    "sectioning_time_not_stored": (
        "The files' sectioning time is {ids} minutes. Give it as switching_minutes in an analysis.",
        "Filenes seksjoneringstid er {ids} minutter. Oppgi den som switching_minutes i analysen.",
    ),
    "ratings_and_costs_not_stored": (
        "The files' ratings, impedances and costs per kWh are not used: capacity is unlimited, "
        "and costs follow the analysis's tariff.",
        "Filenes merkeytelser, impedanser og kostnader per kWh brukes ikke: kapasiteten er "
        "ubegrenset, og kostnadene følger analysens tariff.",
    ),
}


def some(names: Sequence[str], most: int = _NAMED) -> str:
    rest = f" … (+{len(names) - most})" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def notice(code: str, ids: Sequence[str] = (), **values: str | int | float) -> Notice:
    if ids:
        values |= {"ids": some(ids), "count": len(ids)}
    return Notice(code=code, message=_TEXTS[code][0].format(**values), values=values)


def worded(t: Locale, given: Notice) -> str:
    """The notice in the report's language, or as it is if it is not one of these."""
    shown = {k: v if isinstance(v, str) else t.exact(v) for k, v in given.values.items()}
    try:
        return t.pair(*_TEXTS[given.code]).format(**shown)
    except KeyError:
        return given.message
