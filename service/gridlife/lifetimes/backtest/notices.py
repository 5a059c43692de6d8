"""The back-test's warnings."""

from gridlife.assets.catalogue.names import kind_name, material_name
from gridlife.kit.locale import Locale
from gridlife.kit.notices import Catalogue, Message


def subject(t: Locale, kind: str, material: str | None = None) -> str:
    name = kind_name(t, kind)
    return f"{name}, {material_name(t, kind, material)}" if material else name


NOTICES = Catalogue(
    {
        "model_disagrees_with_log": Message(
            "warning",
            "{subject}: the model predicts {predicted} wear faults and the log holds {logged}. "
            "They differ by more than a factor of three.",
        ),
        "outage_share_above_one": Message(
            "critical",
            "{subject}: the log holds more wear faults ({logged}) than the model has wear-outs "
            "({wear_outs}), which no outage share explains. The lifetime is too long, the "
            "register lacks components, or other faults were logged as wear. Fit a new lifetime.",
        ),
        "outage_share_capped": Message(
            "info",
            "{subject}: the log holds more faults than predicted wear-outs, but within chance. "
            "A share is at most 1.",
        ),
        "outage_share_upper_bound": Message(
            "warning", "{subject}: no wear fault was logged. That does not prove a share of zero."
        ),
        "too_little_data": Message(
            "warning", "{subject}: the evidence is too thin for an outage share of its own."
        ),
        "materials_pooled": Message(
            "info",
            "{subject}: {count} faults name no material, so all materials get the same share.",
            one="{subject}: one fault names no material, so all materials get the same share.",
        ),
        "kind_not_tested": Message(
            "warning",
            "{subject}: not tested, since no component in service has both a model and an age. "
            "{count} wear faults are left out.",
            one="{subject}: not tested, since no component in service has both a model and an "
            "age. One wear fault is left out.",
        ),
        "material_not_tested": Message(
            "info",
            "{subject}: {count} wear faults on materials with no model or no dated component are "
            "left out.",
            one="{subject}: one wear fault on a material with no model or no dated component is "
            "left out.",
        ),
        "mean_rate_assumed": Message(
            "info",
            "{subject}: {percent} % of the time in service has no model or no age, and is taken "
            "to wear out at the mean rate of the rest.",
        ),
        "years_disagree": Message(
            "warning",
            "{subject}: the faults are spread over the years unlike the prediction, as after "
            "storms or a change in logging. The interval is too narrow.",
        ),
        "no_retirements": Message(
            "warning",
            "No component was retired in the period. If the register lacks those that were "
            "replaced, too few wear-outs are predicted and the shares come out too high.",
        ),
        "age_borrowed": Message(
            "info",
            "{count} components have no installed year. Each is taken to be as old as its pylon "
            "or line.",
            one="One component has no installed year. It is taken to be as old as its pylon or "
            "line.",
        ),
        "quantity_as_one": Message(
            "info",
            "{count} components stand for many pieces or a whole line. Each counts as one, as in "
            "the cost-benefit analysis, so the shares fit only lines registered in the same way.",
            one="One component stands for many pieces or a whole line. It counts as one, as in "
            "the cost-benefit analysis, so the shares fit only lines registered in the same way.",
        ),
        "still_uncalibrated": Message(
            "warning", "Analyses will still warn where they use {models}."
        ),
    },
    shown={
        "subject": lambda t, values: subject(
            t, str(values["kind"]), str(values.get("material", ""))
        )
    },
)
notice = NOTICES.notice
