"""What to beware of in a priced event tree or an ALARP test."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "factor_below_one": Message(
            "warning",
            "A disproportion factor below 1 turns down measures that are worth their cost.",
        ),
        "no_priced_harm": Message(
            "warning", "No branch that can happen has a cost, so the failure is priced at nothing."
        ),
    }
)
notice = NOTICES.notice
