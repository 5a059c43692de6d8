"""Puts the harms that the event trees priced into a cost-benefit request."""

from gridlife.kit.schemas import Notice
from gridlife.renewal.assessments.notices import notice
from gridlife.renewal.assessments.schemas import RiskStep
from gridlife.renewal.cost_benefit.request import BASELINE, Alternative, Operation


def with_harms(
    stated: Operation, risk: RiskStep
) -> tuple[Operation, list[Alternative], list[Notice]]:
    """A stated harm wins. One stated for the baseline displaces every tree in its dimension.

    Otherwise a stated figure before would be set against a tree's figure after, and the gap
    between the two sources would be counted as the alternative's saving.
    """
    operation = stated.model_copy()
    alternatives = [alternative.model_copy(deep=True) for alternative in risk.alternatives]
    trees = {a.name: a.harms for a in risk.evaluation.alternatives if a.harms is not None}
    warnings = []
    for dimension in ("safety", "environment") if trees else ():
        if dimension in stated.model_fields_set:
            warnings.append(notice("harm_stated", dimension=dimension, alternative=BASELINE))
            continue
        if BASELINE in trees:
            setattr(operation, dimension, getattr(trees[BASELINE], dimension))
        for alternative in alternatives:
            name = alternative.name
            if name not in trees:
                continue
            if getattr(alternative.operation, dimension) is not None:
                warnings.append(notice("harm_stated", dimension=dimension, alternative=name))
            elif (harm := getattr(trees[name], dimension)) != getattr(operation, dimension):
                setattr(alternative.operation, dimension, harm)
    return operation, alternatives, warnings
