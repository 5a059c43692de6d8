"""Pulling the register from a NIS that serves OGC API Features."""
