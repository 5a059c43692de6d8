"""Reliability-centred maintenance: the consequence class and the task menu."""
