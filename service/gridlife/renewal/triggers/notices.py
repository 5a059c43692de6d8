"""What the rules could not see, so that a line missing from the list may still be a candidate."""

from gridlife.kit.notices import Catalogue, Message

NOTICES = Catalogue(
    {
        "unknown_names_in_rule": Message(
            "warning",
            "Rule {rule} names what is not in the catalogue or takes no grade, and so matches "
            "nothing: {names}.",
        ),
        "ungraded_lines": Message(
            "warning",
            "{count} lines have no grades. They can meet no rule on grades, which does not mean "
            "that they are sound.",
            one="One line has no grades. It can meet no rule on grades, which does not mean that "
            "it is sound.",
        ),
        "age_unknown": Message(
            "info",
            "{count} lines have parts of unknown age. Rules on age leave those out.",
            one="One line has parts of unknown age. Rules on age leave those out.",
        ),
        "unclassified_faults": Message(
            "warning",
            "{count} faults are classed neither as wear nor as random. Rule {rule} leaves them "
            "out.",
            one="One fault is classed neither as wear nor as random. Rule {rule} leaves it out.",
        ),
        "feeder_faults_left_out": Message(
            "info",
            "{count} wear faults are known only by their feeder. Rule {rule} leaves them out, "
            "unless it has include_feeder_faults.",
            one="One wear fault is known only by its feeder. Rule {rule} leaves it out, unless it "
            "has include_feeder_faults.",
        ),
    }
)
notice = NOTICES.notice
