"""The warnings that only the `condition` method gives."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "undated_components": Message(
            "info",
            "{count} components have no installed year. Each is taken to be the first in its "
            "place or a successor, and its grades decide the rest.",
            one="One component has no installed year. It is taken to be the first in its place "
            "or a successor, and its grades decide the rest.",
        ),
        "upkeep_not_priced": Message(
            "warning",
            "The unit costs have no price, or the register no length, for some of these: {kinds}. "
            "Upkeep replaces them for nothing, so its cost is too low.",
        ),
        "weather_needs_length": Message(
            "warning",
            "The line has no length in the register, so weather faults are not in the costs.",
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice
