"""The result of `analyses/grid-calibration`."""

from gridlife.kit.schemas import ParameterVersion, Schema, Warnings
from gridlife.lifetimes.condition_models.schemas import ConditionModels


class GridCalibrationResult(Schema):
    models: ConditionModels
    """Fitted to all the data. They are a whole set of `parameters/condition-models`."""
    published: ParameterVersion | None = None
    parameters: list[ParameterVersion]
    warnings: Warnings
