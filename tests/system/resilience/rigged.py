"""Loaded by the tests' own workers, as their Celery configuration, and by nothing else.

A portfolio or a register import that names `crash-…` kills its process. One that names `hold-…`
does its real work and then waits, uncommitted and deaf to cancelling, until the test lets it go.
"""

import os
import re
import signal
import time
from dataclasses import replace
from pathlib import Path

import scipy.optimize  # noqa: F401  (or each new process would spend a second on it)

from gridlife.server.registry import JOB_KINDS

GATES = Path(os.environ["RIG_GATES"])


def _obey(text):
    if not (order := re.search(r"(crash|hold)-[0-9a-f]{12}", text)):
        return
    with (GATES / f"{order[0]}.runs").open("a") as runs:
        runs.write(f"{os.getpid()}\n")
    if order[1] == "crash":
        os.kill(os.getpid(), signal.SIGKILL)
    deadline = time.monotonic() + 120
    while not (GATES / f"{order[0]}.open").exists() and time.monotonic() < deadline:
        time.sleep(0.02)


def _rig(name, text_of):
    kind = JOB_KINDS[name]

    def run(*arguments):
        result = kind.run(*arguments)
        _obey(text_of(*arguments))
        return result

    JOB_KINDS[name] = replace(kind, run=run)


_rig("portfolio", lambda inputs, progress: inputs.model_dump_json())
_rig("register-import", lambda session, options, path, progress: path.read_text())
