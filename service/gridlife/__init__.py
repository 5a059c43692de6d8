"""Gridlife: which grid assets to leave, repair or renew, when, and how sure that is."""

from importlib.metadata import version

__version__ = version("gridlife")
