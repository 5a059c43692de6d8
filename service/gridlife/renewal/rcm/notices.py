"""What to beware of in an RCM judgement. In a report they stand among others, and say so."""

from gridlife.kit.locale import Phrase, in_sentence
from gridlife.kit.notices import Catalogue, Message

TASKS: dict[str, Phrase] = {
    "service": Phrase("Service"),
    "inspection": Phrase("Inspection"),
    "operational_check": Phrase("Operational check"),
    "overhaul": Phrase("Overhaul"),
    "replacement": Phrase("Replacement"),
    "combination": Phrase("A combination of tasks"),
    "redesign_required": Phrase("Redesign required"),
    "run_to_failure": Phrase("Run to failure"),
    "incomplete": Phrase("Not fully judged"),
}
"""With the outcomes that are no task."""

_VERDICTS = {
    "hazard_does_not_rise": Phrase("the hazard does not rise with age"),
    "interval_too_long": Phrase("the inspection interval is not shorter than the P-F interval"),
    "not_on_menu": Phrase("it holds a task that is only for class D"),
}

NOTICES = Catalogue(
    {
        "task_not_on_menu": Message(
            "info",
            "{task} is only for class D, and was left out.",
            plain="RCM: {task} is only for class D, and was left out.",
        ),
        "judgement_overruled": Message(
            "warning",
            "{task} was judged effective, but will not do.",
            plain="RCM: {task} was judged effective, but will not do: {verdict}.",
        ),
        "preferred_task_not_chosen": Message(
            "info",
            "{task} was not chosen. A preference counts only in classes A and D, and only for a "
            "task that will do.",
            plain="RCM: {task} was not chosen. A preference counts only in classes A and D, and "
            "only for a task that will do.",
        ),
        "rising_hazard_assumed": Message(
            "info",
            "{task} helps only if the hazard rises with age. Give weibull_shape to have that "
            "checked.",
            plain="RCM: {task} helps only if the hazard rises with age. Give the Weibull shape to "
            "have that checked.",
        ),
        "little_time_to_act": Message(
            "warning",
            "The interval is over half the P-F interval. As little as {years:g} years may be left "
            "between a finding and the failure.",
            one="The interval is over half the P-F interval. As little as 1 year may be left "
            "between a finding and the failure.",
            plain="RCM: the interval is over half the P-F interval. As little as {years:g} years "
            "may be left between a finding and the failure.",
            plain_one="RCM: the interval is over half the P-F interval. As little as one year may "
            "be left between a finding and the failure.",
            counted="years",
        ),
    },
    shown={
        "task": lambda t, values: in_sentence(t.named(TASKS, values["task"])),
        "verdict": lambda t, values: t.named(_VERDICTS, values["verdict"]),
    },
)
notice = NOTICES.notice
