from gridlife.kit.roles import READERS
from gridlife.kit.routing import Routes
from gridlife.renewal.rcm.classes import classify
from gridlife.renewal.rcm.menu import decide
from gridlife.renewal.rcm.schemas import RcmClassification, RcmJudgement, RcmOutcome, RcmQuestions

routes = Routes("Calculations")


@routes.post("/calculations/rcm-class", READERS)
def calculate_rcm_class(body: RcmQuestions) -> RcmClassification:
    """The RCM consequence class of a failure mode, A to E."""
    return classify(body)


@routes.post("/calculations/rcm-task", READERS)
def calculate_rcm_task(body: RcmJudgement) -> RcmOutcome:
    """Go through the task menu, to a task with an interval, a redesign or running to failure."""
    return decide(body)
