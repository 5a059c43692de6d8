"""Lets `gridlife up` load the API and the workers while the database is being migrated.

Loading takes most of the time to start, and needs no database.
"""

import os
import time
from pathlib import Path

HOLD = "_GRIDLIFE_HOLD"
"""Names a file. No work is begun for as long as it exists."""


def wait_while_held() -> None:
    while HOLD in os.environ and Path(os.environ[HOLD]).exists():
        time.sleep(0.02)
