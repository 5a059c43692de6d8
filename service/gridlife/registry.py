"""All that the subjects offer, in one place. A new analysis, parameter kind or chore goes here."""

from typing import Any

from gridlife.cost_benefit.analysis import COST_BENEFIT
from gridlife.inspections.weights import GRADE_WEIGHTS
from gridlife.jobs.kinds import JobKind
from gridlife.jobs.sweep import sweep
from gridlife.kit.chores import Chore
from gridlife.kit.idempotency import forget_old_keys
from gridlife.lifetimes.parameters import GRADE_BANDS, LIFETIME_MODELS
from gridlife.parameters.kinds import ParameterKind

_JOB_KINDS: list[JobKind[Any, Any]] = [COST_BENEFIT]
JOB_KINDS = {kind.name: kind for kind in _JOB_KINDS}

PARAMETER_KINDS: list[ParameterKind[Any]] = [LIFETIME_MODELS, GRADE_BANDS, GRADE_WEIGHTS]

CHORES = [Chore(sweep, every_seconds=1), Chore(forget_old_keys, every_seconds=3600)]
