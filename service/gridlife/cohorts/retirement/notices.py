"""The warnings of the retirement statistics."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "not_service_life": Message(
            "warning",
            "Age at retirement is not service life: it ignores the assets that still stand, and "
            "mostly understates how long they last. To compare lifetimes, fit them.",
        ),
        "first_year_backlog": Message(
            "warning",
            "{name}: {year} has {count} retirements, against {usual:g} in a usual later year. It "
            "may hold older ones that were entered together; exclude_first_year leaves it out.",
        ),
        "no_retirements": Message("warning", "{name}: no retirement falls in the years counted."),
        "years_without_retirements": Message(
            "warning",
            "{name}: {count} years with no retirement are skipped. Check that they were recorded.",
            one="{name}: one year with no retirement is skipped. Check that it was recorded.",
        ),
        "few_retirements": Message(
            "info",
            "{name}: {count} years with fewer than {limit} retirements weigh as much in the "
            "summary as any other. See the pooled figures too.",
            one="{name}: one year with fewer than {limit} retirements weighs as much in the "
            "summary as any other. See the pooled figures too.",
        ),
        "no_selection_band": Message(
            "warning",
            "{name}: the retirements give no selection band, as no year has a spread of ages.",
        ),
        "windows_differ": Message(
            "warning", "The populations cover different years, so a difference may be one of time."
        ),
        "year_not_over": Message("info", "{name}: {year} is not over, but weighs as a whole year."),
        "units_differ": Message(
            "info", "{name}: pieces and length cannot be added, so nothing is weighted by quantity."
        ),
    }
)
notice = NOTICES.notice
