"""The paths that released Python names had, for programs that still import them from there.

Python asks this finder last, so it is consulted only when an import has found nothing.
"""

from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType

_MOVED = {
    "access": "core.access",
    "app": "server.app",
    "assessments": "renewal.assessments",
    "assignments": "maintenance.assignments",
    "backtest": "lifetimes.backtest",
    "calibration": "cohorts.calibration",
    "candidates": "renewal.triggers",
    "catalogue": "assets.catalogue",
    "changes": "core.changes",
    "changes.routes": "assets.change_feed.routes",
    "checklists": "assets.checklists",
    "cli": "server.cli",
    "cohort_forecast": "cohorts.forecast",
    "cohorts": "cohorts.sets",
    "condition": "assets.condition",
    "connectors": "assets.connectors",
    "consequences": "renewal.consequences",
    "cost_benefit": "renewal.cost_benefit",
    "decisions": "renewal.decisions",
    "deviations": "maintenance.deviations",
    "failure_rates": "lifetimes.failure_rates",
    "fault_rates": "reliability.fault_rates",
    "faults": "assets.faults",
    "health": "server.health",
    "inspections": "assets.inspections",
    "jobs": "core.jobs",
    "lifetime_fit": "lifetimes.fit",
    "lifetimes": "lifetimes.models",
    "networks": "reliability.networks",
    "oil_samples": "transformers.oil_samples",
    "parameters": "core.parameters",
    "photos": "assets.photos",
    "plan_items": "maintenance.plan_items",
    "plans": "planning.plans",
    "portfolio": "planning.portfolio",
    "proposals": "renewal.proposals",
    "rcm": "renewal.rcm",
    "register": "assets.register",
    "register_import": "assets.register_import",
    "reliability": "reliability.indices",
    "reliability_studies": "reliability.studies",
    "replacement_age": "lifetimes.replacement_age",
    "retirement": "cohorts.retirement",
    "risk": "renewal.risk",
    "screening": "renewal.screening",
    "service_level": "cohorts.service_level",
    "sojourns": "lifetimes.sojourns",
    "tariffs": "reliability.tariffs",
    "transformer_comparison": "transformers.comparison",
    "transformer_condition": "transformers.condition",
    "transformer_fleet": "transformers.fleet",
    "transformer_life": "transformers.life",
    "transformer_report": "transformers.report",
    "transformers": "transformers.register",
    "webhooks": "core.webhooks",
    "work_orders": "maintenance.work_orders",
}
"""Old and new paths below `gridlife`. The longest that matches holds, also for what is inside."""


def _new_path(old: str) -> str | None:
    package, *parts = old.split(".")
    for length in range(len(parts) if package == "gridlife" else 0, 0, -1):
        if new := _MOVED.get(".".join(parts[:length])):
            is_new = f"{old}.".startswith(f"gridlife.{new}.")
            return None if is_new else ".".join([package, new, *parts[length:]])
    return None


class ReleasedPaths:
    """Gives a module under the old path that holds the very objects of the new one."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        new = _new_path(name)
        if new is None or find_spec(new) is None:
            return None
        # As a package with no folder, so that what lies below it is asked for here too.
        return ModuleSpec(name, self, loader_state=new, is_package=True)  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None
        names = vars(import_module(module.__spec__.loader_state))
        vars(module).update({name: each for name, each in names.items() if name[0] != "_"})
