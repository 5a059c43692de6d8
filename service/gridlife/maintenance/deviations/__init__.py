"""Findings that call for action: raised by hand or by a trigger, then reviewed."""
