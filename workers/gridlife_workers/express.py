"""The express process, in which short jobs pass long ones. It exists only while it has work.

It finds that work in Postgres, so it also keeps jobs moving while Redis is down.
"""

import logging
import os
import signal
import time
from contextlib import suppress
from threading import Event
from typing import NoReturn

from celery.platforms import set_pdeathsig
from sqlalchemy.exc import OperationalError

from gridlife.core.jobs import broker, express, runner
from gridlife.core.jobs.claims import Claim, ClaimLost, claim_next
from gridlife.kit.settings import settings
from gridlife.server.registry import JOB_KINDS

log = logging.getLogger(__name__)

_LOOK_EVERY_SECONDS = 0.25


def serve(stop: Event) -> None:
    """Run waiting jobs one at a time. After `stop`, return once the one in hand has ended."""
    while not stop.wait(_LOOK_EVERY_SECONDS):
        try:
            if (job_id := express.next_to_pass()) and (claim := claim_next(job_id)):
                _try(claim, stop)
        except OperationalError:
            log.warning("The express process waits for the database")
            stop.wait(1)
        except Exception:
            log.exception("The express process failed")
            stop.wait(1)


def _try(claim: Claim, stop: Event) -> None:
    # A process and not a thread, because a solver or a query cannot be asked to stop.
    if (child := os.fork()) == 0:
        _run(claim)
    next_look = time.monotonic() + settings().job_short_seconds
    while not os.waitpid(child, os.WNOHANG)[0]:
        time.sleep(0.05)
        if stop.is_set() or time.monotonic() < next_look:
            continue
        next_look = time.monotonic() + _LOOK_EVERY_SECONDS
        if _another_waits():
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
            with suppress(ClaimLost):
                express.send_back(claim)
                log.info("Job %s is long, and goes back to the queue", claim.job.id)
            return
    if claim.is_part:  # It may have been the last, which makes the combining step ready.
        broker.wake(claim.job.id, parts=False)


def _another_waits() -> bool:
    try:
        return express.next_to_pass() is not None
    except OperationalError:
        return False


def _run(claim: Claim) -> NoReturn:
    try:
        set_pdeathsig("SIGKILL")
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP, signal.SIGQUIT):
            signal.signal(number, signal.SIG_IGN)  # These are the parent's to answer.
        runner.run_step(claim, JOB_KINDS)
    except Exception:
        log.exception("Job %s was left to the sweep", claim.job.id)
    finally:
        os._exit(0)
