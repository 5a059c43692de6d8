"""Unit costs, the alternatives proposed from them, and what any alternative does to a line."""

from gridlife.renewal.proposals.proposing import propose

__all__ = ["propose"]
