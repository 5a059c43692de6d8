"""What makes Gridlife start sooner. Loading the code takes most of the time."""

import os
import time
from pathlib import Path

migrating_only = False
"""Set before the schemas are loaded. A migration uses few of them, and none of their texts."""

HOLD = "_GRIDLIFE_HOLD"
"""Names a file. No work is begun while it exists, so `up` can load its parts as it migrates."""


def wait_while_held() -> None:
    while HOLD in os.environ and Path(os.environ[HOLD]).exists():
        time.sleep(0.02)
