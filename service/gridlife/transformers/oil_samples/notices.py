"""What a reader must know of samples. Figures are as the API writes them, such as `<0.5`."""

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values
from gridlife.transformers.names import NAMES_IN_NOTICES, figures, parameter_name

_UNITS = dict.fromkeys(("ch4", "c2h2", "c2h4", "c2h6", "co2"), "ppm") | {
    "inhibitor_percent": "%",
    "acidity_mg_koh_per_g": "mg KOH/g",
    "interfacial_tension_mn_per_m": "mN/m",
}


def _measured(t: Locale, values: Values) -> str:
    code = str(values["quantity"])
    return parameter_name(t, code) + (f" ({_UNITS[code]})" if code in _UNITS else "")


NOTICES = Catalogue(
    {
        "unexplained_reversal": Message(
            "warning",
            "{measured} went from {before:g} on {before_on} to {value:g} on {sampled_on}, and no "
            "treatment that explains it is logged. Log the treatment, or ask the laboratory "
            "whether one of the two samples is from another unit.",
        ),
        "isolated_peak": Message(
            "warning",
            "{measured} was {value:g} on {sampled_on}, far worse than {before:g} before it and "
            "{after:g} after it, and no treatment that explains it is logged. The sample may be "
            "from another unit, or a fault may have come and gone.",
        ),
        "tdcg_differs": Message(
            "warning",
            "The laboratory's total of combustible gas on {sampled_on} is {reported:g} ppm, but "
            "the gases sum to {value:g} ppm. The sum is used; check the report for a misprinted "
            "gas.",
        ),
        "implausible_samples": Message(
            "warning",
            "{count} samples of these transformers look implausible. They count until they are "
            "excluded.",
            one="One sample of these transformers looks implausible. It counts until it is "
            "excluded.",
        ),
        "readings_replaced": Message(
            "warning",
            "The file replaces a reading in {count} stored samples. The change log keeps the old "
            "values.",
            one="The file replaces a reading in one stored sample. The change log keeps the old "
            "values.",
        ),
        "readings_kept": Message(
            "info",
            "{count} stored samples have a reading where the file's cell is empty. The reading is "
            "kept; change the sample to remove it.",
            one="One stored sample has a reading where the file's cell is empty. The reading is "
            "kept; change the sample to remove it.",
        ),
        "still_excluded": Message(
            "info",
            "{count} samples in the file have been excluded, and stay so.",
            one="One sample in the file has been excluded, and stays so.",
        ),
        "columns_not_read": Message(
            "warning",
            "Columns that were not read: {names}. To read one, state column=NAME=HEADING.",
        ),
        "no_rows": Message("critical", "The file has headings but no rows."),
    },
    shown={
        **NAMES_IN_NOTICES,
        **figures("value", "before", "after", "reported"),
        "measured": _measured,
    },
)
notice = NOTICES.notice
