"""What a reader must know of how faults were stored, in English and Norwegian."""

from collections.abc import Iterable

from gridlife.kit.locale import Pair
from gridlife.kit.schemas import Notice

MESSAGES: dict[str, Pair] = {
    "unclassified_cause": (
        "Faults whose cause is not listed, and so is neither wear nor random: {count} ({names}). "
        "Add the names to the parameter set fault-causes and reclassify.",
        "Feil med en årsak som ikke står i listen, og som verken er slitasje eller tilfeldig: "
        "{count} ({names}). Legg navnene inn i parametersettet fault-causes og klassifiser igjen.",
    ),
    "tied_to_another": (
        "Faults tied to the component that stood there at the time, not the one named: {count}.",
        "Feil som er knyttet til komponenten som sto der da, ikke den som er oppgitt: {count}.",
    ),
    "tied_to_replaced": (
        "Faults on the day of a replacement that is dated no more exactly: "
        "{count}. They are tied to the component that was replaced.",
        "Feil på dagen for en utskifting som ikke er nøyere datert: {count}. De er "
        "knyttet til komponenten som ble skiftet ut.",
    ),
    "no_component_then": (
        "Faults where the register has no such component at that time: {count}. They are kept "
        "with their place and kind, and tell nothing of any component's age.",
        "Feil der registeret ikke har en slik komponent på det tidspunktet: {count}. De er lagret "
        "med sted og type, og sier ikke noe om alderen til noen komponent.",
    ),
    "several_components": (
        "Faults on a pylon with several components of the kind: {count}. They are tied to the "
        "pylon only.",
        "Feil i en mast med flere komponenter av typen: {count}. De er bare knyttet til masten.",
    ),
    "line_not_in_service": (
        "Faults dated before their line was built or after it was retired: {count}.",
        "Feil som er datert før linjen ble bygd eller etter at den ble tatt ut av drift: {count}.",
    ),
    "unknown_feeder": (
        "Faults known only by a feeder that no line has: {count} ({names}). They count for no "
        "line.",
        "Feil som bare er oppgitt med en avgang som ingen linje har: {count} ({names}). De teller "
        "ikke for noen linje.",
    ),
    "rows_alike": (
        "Rows with no id and the same time, place and kind as an earlier row: {count}. Each is "
        "kept as a fault of its own; void those that are repeats.",
        "Rader uten ID og med samme tid, sted og type som en tidligere rad: {count}. Hver er "
        "lagret som en egen feil; annuller dem som er gjentakelser.",
    ),
    "still_voided": (
        "Rows whose fault has been voided, and stays so: {count}.",
        "Rader der feilen er annullert, og forblir det: {count}.",
    ),
    "columns_not_read": (
        "Columns that were not read: {names}. To read one, state column=NAME=HEADING. A duration "
        "needs its unit, as in column=duration_minutes=Varighet.",
        "Kolonner som ikke er lest: {names}. For å lese en, oppgi column=NAVN=OVERSKRIFT. En "
        "varighet trenger enhet, som i column=duration_minutes=Varighet.",
    ),
    "no_rows": ("The file has headings but no rows.", "Filen har overskrifter, men ingen rader."),
}
_NAMES_SHOWN = 10


def notice(code: str, count: int = 1, names: Iterable[str] = ()) -> Notice:
    values: dict[str, str | int | float] = {"count": count}
    if listed := sorted(names):
        values["names"] = ", ".join(listed[:_NAMES_SHOWN] + ["…"] * (len(listed) > _NAMES_SHOWN))
    return Notice(code=code, message=MESSAGES[code][0].format_map(values), values=values)
