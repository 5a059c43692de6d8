"""What a reader must know of how faults were stored and counted."""

from collections.abc import Iterable

from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message, Values

_NAMES_SHOWN = 10


def _hours(t: Locale, values: Values) -> str:
    return t.number(float(values["duration_minutes"]) / 60)


NOTICES = Catalogue(
    {
        "unclassified_cause": Message(
            "warning",
            "{count} faults have a cause that is not listed, and so is neither wear nor random "
            "({names}). Add the names to the parameter set fault-causes and reclassify.",
            one="One fault has a cause that is not listed, and so is neither wear nor random "
            "({names}). Add the name to the parameter set fault-causes and reclassify.",
        ),
        "tied_to_another": Message(
            "info",
            "{count} faults are tied to the component that stood there at the time, not the one "
            "named.",
            one="One fault is tied to the component that stood there at the time, not the one "
            "named.",
        ),
        "tied_to_replaced": Message(
            "info",
            "{count} faults fall on the day of a replacement that is dated no more exactly. They "
            "are tied to the component that was replaced.",
            one="One fault falls on the day of a replacement that is dated no more exactly. It is "
            "tied to the component that was replaced.",
        ),
        "no_component_then": Message(
            "warning",
            "For {count} faults, the register has no such component at that time. They are kept "
            "with their place and kind, and tell nothing of any component's age.",
            one="For one fault, the register has no such component at that time. It is kept with "
            "its place and kind, and tells nothing of any component's age.",
        ),
        "several_components": Message(
            "info",
            "{count} faults are on a pylon with several components of the kind. They are tied to "
            "the pylon only.",
            one="One fault is on a pylon with several components of the kind. It is tied to the "
            "pylon only.",
        ),
        "line_not_in_service": Message(
            "warning",
            "{count} faults are dated before their line was built or after it was retired.",
            one="One fault is dated before its line was built or after it was retired.",
        ),
        "unknown_feeder": Message(
            "warning",
            "{count} faults are known only by a feeder that no line has ({names}). They count for "
            "no line.",
            one="One fault is known only by a feeder that no line has ({names}). It counts for no "
            "line.",
        ),
        "rows_alike": Message(
            "warning",
            "{count} rows have no id, and the same time, place and kind as an earlier row. Each "
            "is kept as a fault of its own; void those that are repeats.",
            one="One row has no id, and the same time, place and kind as an earlier row. It is "
            "kept as a fault of its own; void it if it is a repeat.",
        ),
        "still_voided": Message(
            "info",
            "{count} rows describe faults that have been voided. They stay so.",
            one="One row describes a fault that has been voided. It stays so.",
        ),
        "columns_not_read": Message(
            "warning",
            "{count} columns were not read: {names}. To read one, state column=NAME=HEADING. A "
            "duration needs its unit, as in column=duration_minutes=Varighet.",
            one="One column was not read: {names}. To read it, state column=NAME=HEADING. A "
            "duration needs its unit, as in column=duration_minutes=Varighet.",
        ),
        "unknown_causes": Message(
            "warning",
            "{count} faults are classed neither as wear nor as random. Some may be wear.",
            one="One fault is classed neither as wear nor as random. It may be wear.",
        ),
        "missing_durations": Message(
            "info",
            "{count} faults have no duration. The figures on duration leave them out.",
            one="One fault has no duration. The figures on duration leave it out.",
        ),
        "years_without_faults": Message(
            "warning",
            "{count} years between the first and the last have no fault. Check that the log "
            "covers them.",
            one="One year between the first and the last has no fault. Check that the log covers "
            "it.",
        ),
        "very_long_duration": Message(
            "warning",
            "The longest outage is {hours} hours. If its report was never closed, the means are "
            "too high; see the medians.",
            shown={"hours": _hours},
        ),
        "components_undated": Message(
            "warning",
            "{count} components have no year. They count from the year of their pylon or line, or "
            "else for the whole period, so the exposure may be too high.",
            one="One component has no year. It counts from the year of its pylon or line, or else "
            "for the whole period, so the exposure may be too high.",
        ),
        "components_without_predecessor": Message(
            "warning",
            "{count} components were new in the period on an older line, with no record of what "
            "they replaced. The exposure may be too low.",
            one="One component was new in the period on an older line, with no record of what it "
            "replaced. The exposure may be too low.",
        ),
        "components_without_quantity": Message(
            "warning",
            "{count} components have no length or other quantity. They are left out of "
            "quantity_years.",
            one="One component has no length or other quantity. It is left out of quantity_years.",
        ),
        "lines_without_length": Message(
            "warning",
            "{count} lines have no length. They are left out of line_km_years.",
            one="One line has no length. It is left out of line_km_years.",
        ),
    }
)
notice = NOTICES.notice


def first_names(names: Iterable[str]) -> dict[str, str]:
    """The value `names`, which a notice has only where there are some."""
    listed = sorted(names)
    shown = listed[:_NAMES_SHOWN] + ["…"] * (len(listed) > _NAMES_SHOWN)
    return {"names": ", ".join(shown)} if listed else {}
