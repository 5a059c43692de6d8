"""Lifetimes fitted to records of failures, and their publication as models."""
