"""Gridlife: which grid assets to leave, repair or renew, when, and how sure that is."""

import sys
from importlib.metadata import version

from gridlife.released import ReleasedPaths

__version__ = version("gridlife")

sys.meta_path.append(ReleasedPaths())
