"""What the limits cost each candidate, and which of them are in its way."""

import numpy as np

from gridlife.engine.portfolio.model import Model
from gridlife.engine.portfolio.problem import Deferral, Plan, Problem


def deferrals(problem: Problem, plan: Plan) -> list[Deferral]:
    """What did not get its best option, the greatest loss first.

    The losses add up to what the plan would gain if there were no limits.
    """
    model = Model(problem)
    regret, best = model.regrets(model.valid, model.benefit[model.valid])
    selection = plan.choice[plan.choice >= 0]
    used = model.used(selection)
    ideal, planned = model.by_unit(model.valid[regret == 0]), model.by_unit(selection)
    found = []
    for unit in range(model.units):
        if best[unit] - model.worth(planned[unit]) <= 1e-12 * abs(best[unit]):
            continue
        if not len(ideal[unit]):
            continue
        wanted = ideal[unit][model.year[ideal[unit]] == model.year[ideal[unit]].min()]
        wanted = wanted[np.unique(model.candidate[wanted], return_index=True)[1]]
        blocked_by = model.shortfalls(used + (model.used(wanted) - model.used(planned[unit])))
        for option in wanted.tolist():
            candidate = int(model.candidate[option])
            if (chosen := int(plan.choice[candidate])) != option:
                loss = model.benefit[option] - (model.benefit[chosen] if chosen >= 0 else 0)
                found.append(Deferral(candidate, option, chosen, float(loss), blocked_by))
    return sorted(found, key=lambda deferral: (-deferral.loss, deferral.candidate))
