"""What a reader must know of samples, in English and Norwegian."""

from datetime import date

from gridlife.kit.locale import Locale, Pair
from gridlife.kit.schemas import Notice

QUANTITIES: dict[str, Pair] = {
    "ch4": ("Methane (ppm)", "Metan (ppm)"),
    "c2h2": ("Acetylene (ppm)", "Acetylen (ppm)"),
    "c2h4": ("Ethylene (ppm)", "Etylen (ppm)"),
    "c2h6": ("Ethane (ppm)", "Etan (ppm)"),
    "co2": ("Carbon dioxide (ppm)", "Karbondioksid (ppm)"),
    "inhibitor_percent": ("Inhibitor (%)", "Inhibitor (%)"),
    "colour": ("Colour", "Farge"),
    "acidity_mg_koh_per_g": ("Acidity (mg KOH/g)", "Syretall (mg KOH/g)"),
    "interfacial_tension_mn_per_m": ("Interfacial tension (mN/m)", "Grenseflatespenning (mN/m)"),
}
MESSAGES: dict[str, Pair] = {
    "unexplained_reversal": (
        "{quantity} went from {before} on {before_on} to {value} on {sampled_on}, and no treatment "
        "that explains it is logged. Log the treatment, or ask the laboratory whether one of the "
        "two samples is from another unit.",
        "{quantity} gikk fra {before} den {before_on} til {value} den {sampled_on}, uten at det er "
        "ført en behandling som forklarer det. Før inn behandlingen, eller spør laboratoriet om en "
        "av de to prøvene er fra en annen enhet.",
    ),
    "isolated_peak": (
        "{quantity} was {value} on {sampled_on}, far worse than {before} before it and {after} "
        "after it, and no treatment that explains it is logged. The sample may be from another "
        "unit, or a fault may have come and gone.",
        "{quantity} var {value} den {sampled_on}, langt dårligere enn {before} før og {after} "
        "etter, uten at det er ført en behandling som forklarer det. Prøven kan være fra en annen "
        "enhet, eller en feil kan ha kommet og gått.",
    ),
    "tdcg_differs": (
        "The laboratory's total of combustible gas on {sampled_on} is {reported} ppm, but the "
        "gases sum to {value} ppm. The sum is used; check the report for a misprinted gas.",
        "Laboratoriets sum av brennbare gasser den {sampled_on} er {reported} ppm, men gassene gir "
        "{value} ppm. Gassenes sum brukes; se etter en feilskrevet gass i rapporten.",
    ),
    "implausible_samples": (
        "Samples of these transformers that look implausible: {count}. They count until they are "
        "excluded.",
        "Prøver fra disse transformatorene som ser usannsynlige ut: {count}. De teller til de blir "
        "utelatt.",
    ),
    "readings_replaced": (
        "Stored samples in which the file replaces a reading: {count}. The change log keeps the "
        "old values.",
        "Lagrede prøver der filen erstatter en måleverdi: {count}. Endringsloggen har de gamle "
        "verdiene.",
    ),
    "readings_kept": (
        "Stored samples with a reading where the file's cell is empty: {count}. The reading is "
        "kept; change the sample to remove it.",
        "Lagrede prøver med en måleverdi der cellen i filen er tom: {count}. Verdien er beholdt; "
        "endre prøven for å fjerne den.",
    ),
    "still_excluded": (
        "Samples in the file that have been excluded, and stay so: {count}.",
        "Prøver i filen som er utelatt, og forblir det: {count}.",
    ),
    "columns_not_read": (
        "Columns that were not read: {names}. To read one, state column=NAME=HEADING.",
        "Kolonner som ikke er lest: {names}. For å lese en, oppgi column=NAVN=OVERSKRIFT.",
    ),
    "no_rows": ("The file has headings but no rows.", "Filen har overskrifter, men ingen rader."),
}
_FIGURES = ("value", "before", "after", "reported")


def notice(code: str, **values: str | int | float) -> Notice:
    """A `quantity` is a reading's name, figures are as the API writes them, and dates are ISO."""
    shown = values | {
        name: str(values[name]).removesuffix(".0") for name in values.keys() & _FIGURES
    }
    if "quantity" in values:
        shown["quantity"] = QUANTITIES[str(values["quantity"])][0]
    return Notice(code=code, message=MESSAGES[code][0].format_map(shown), values=values)


def translated(t: Locale, said: Notice) -> str:
    """One of these notices in a report's language; any other as it is."""
    if said.code not in MESSAGES:
        return said.message
    shown = {name: _shown(t, name, str(value)) for name, value in said.values.items()}
    return t.pair(*MESSAGES[said.code]).format_map(shown)


def _shown(t: Locale, name: str, value: str) -> str:
    if name == "quantity":
        return t.pair(*QUANTITIES[value])
    if name in _FIGURES:
        return value.removesuffix(".0").replace(".", t("."))
    if name.endswith("_on"):
        return t.date(date.fromisoformat(value))
    return t.number(int(value)) if name == "count" else value
