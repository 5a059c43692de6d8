"""What the tests share."""

from tests.support.http import finish, ok, problem, run_analysis, unique
from tests.support.waiting import eventually

__all__ = ["eventually", "finish", "ok", "problem", "run_analysis", "unique"]
