"""What was assumed where the register lacks a component's age or material."""

from gridlife.assets.catalogue.names import NAMES_IN_NOTICES
from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "undated_given_age": Message(
            "info",
            "{count} components have no installed year. They are taken to be {age_years:g} "
            "years old, as the request says.",
            one="One component has no installed year. It is taken to be {age_years:g} years "
            "old, as the request says.",
        ),
        "undated_pylon_age": Message(
            "info",
            "{count} components have no installed year. Each is taken to be as old as its pylon.",
            one="One component has no installed year. It is taken to be as old as its pylon.",
        ),
        "undated_line_age": Message(
            "info",
            "{count} components have no installed year. They are taken to be as old as the "
            "line, {age_years:g} years.",
            one="One component has no installed year. It is taken to be as old as the line, "
            "{age_years:g} years.",
        ),
        "undated_median_age": Message(
            "warning",
            "{count} components have no installed year. They are taken to be {age_years:g} "
            "years old, the median of the line's dated components.",
            one="One component has no installed year. It is taken to be {age_years:g} years "
            "old, the median of the line's dated components.",
        ),
        "material_missing": Message(
            "info",
            "{count} components of kind {kind} have no material. They are taken to be {assumed}.",
            one="One component of kind {kind} has no material. It is taken to be {assumed}.",
        ),
        "material_without_model": Message(
            "warning",
            "{count} components of kind {kind} are made of {material}, which has no lifetime "
            "model. The model of {assumed} is used for them.",
            one="One component of kind {kind} is made of {material}, which has no lifetime "
            "model. The model of {assumed} is used for it.",
        ),
    },
    shown=NAMES_IN_NOTICES,
)
notice = NOTICES.notice
