"""What a result says of the condition models that it rests on."""

from collections.abc import Iterator
from datetime import date

from gridlife.kit.notices import Catalogue, Message
from gridlife.kit.schemas import Notice
from gridlife.lifetimes.condition_models.schemas import ConditionModels

_OLD_AFTER_DAYS = 2 * 365

NOTICES = Catalogue(
    {
        "calibration_missing": Message(
            "warning",
            "The condition models are estimates, and have not learnt from this company's grades "
            "and faults. Run analyses/grid-calibration with publish_as=default.",
            plain="The models are estimates, and have not learnt from this company's grades and "
            "faults. Calibrate them before money is spent on this answer.",
        ),
        "calibration_old": Message(
            "warning", "The models were calibrated on data up to {as_of}. Calibrate them again."
        ),
        "calibration_without_grades": Message(
            "warning",
            "The models were calibrated without any grades, so the lives are still estimates.",
        ),
        "calibration_without_log": Message(
            "warning",
            "The models were calibrated without a fault log, so the rates of outages are still "
            "estimates.",
        ),
    },
    shown={"as_of": lambda t, values: t.date(date.fromisoformat(str(values["as_of"])))},
)
notice = NOTICES.notice


def of_calibration(models: ConditionModels, as_of: date) -> Iterator[Notice]:
    if (made := models.calibration) is None:
        yield notice("calibration_missing")
        return
    if (as_of - made.as_of).days > _OLD_AFTER_DAYS:
        yield notice("calibration_old", as_of=made.as_of.isoformat())
    if not made.grades:
        yield notice("calibration_without_grades")
    if made.log_from_date is None:
        yield notice("calibration_without_log")
