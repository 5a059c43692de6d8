"""Shared tools: database, errors, routing, settings, notices, languages, tables and reports.

It uses nothing else of Gridlife.
"""
