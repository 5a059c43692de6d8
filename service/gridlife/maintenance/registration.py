"""What the maintenance domain adds to the service."""

from gridlife.core.registration import Registration
from gridlife.kit.periodic import PeriodicTask
from gridlife.maintenance.assignments.intervals import INTERVALS
from gridlife.maintenance.assignments.routes import routes as assignments_routes
from gridlife.maintenance.assignments.store import ASSIGNMENT_EVENTS, emit_overdue
from gridlife.maintenance.deviations.events import DEVIATION_EVENTS
from gridlife.maintenance.deviations.routes import routes as deviations_routes
from gridlife.maintenance.deviations.rules import DEVIATION_TRIGGERS
from gridlife.maintenance.deviations.triggers import follow_observations, follow_replacements
from gridlife.maintenance.plan_items.routes import routes as plan_items_routes
from gridlife.maintenance.work_orders.events import WORK_ORDER_EVENTS
from gridlife.maintenance.work_orders.reminders import WORK_REMINDERS, remind
from gridlife.maintenance.work_orders.routes import routes as work_orders_routes

REGISTRATION = Registration(
    routes=[assignments_routes, deviations_routes, work_orders_routes, plan_items_routes],
    parameters=[INTERVALS, DEVIATION_TRIGGERS, WORK_REMINDERS],
    periodic=[
        PeriodicTask(emit_overdue, every_seconds=5),
        PeriodicTask(follow_replacements, every_seconds=3),
        PeriodicTask(remind, every_seconds=5),
    ],
    events=[*DEVIATION_EVENTS, *WORK_ORDER_EVENTS, *ASSIGNMENT_EVENTS],
    observation_listeners=[follow_observations],
)
