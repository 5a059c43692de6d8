"""Fault rates: parameter sets, failure modes, wear from the register, and estimation."""
