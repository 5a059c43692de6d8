"""The consequence class of a failure mode, and the tasks that are on its menu."""

from typing import get_args

from gridlife.renewal.rcm.schemas import RcmClass, RcmClassification, RcmQuestions, Task

SAFETY_CLASSES = ("A", "D")

_MEANINGS: dict[RcmClass, str] = {
    "A": "The failure is evident and a direct danger.",
    "B": "The failure is evident and no direct danger, but affects operation.",
    "C": "The failure is evident, and its only consequence is the cost of repair.",
    "D": "The failure is hidden, and dangerous together with another event.",
    "E": "The failure is hidden, and not dangerous even together with another event.",
}


def class_of(answers: RcmQuestions) -> RcmClass:
    if not answers.evident:
        return "D" if answers.safety else "E"
    if answers.safety:
        return "A"
    return "B" if answers.operational else "C"


def menu_of(rcm_class: RcmClass) -> list[Task]:
    return [task for task in get_args(Task) if task != "operational_check" or rcm_class == "D"]


def classify(answers: RcmQuestions) -> RcmClassification:
    found = class_of(answers)
    return RcmClassification(
        rcm_class=found, explanation=_MEANINGS[found], task_menu=menu_of(found), warnings=[]
    )
