"""Gridlife on one machine: Postgres and Valkey from wheels, with the API and workers beside."""
