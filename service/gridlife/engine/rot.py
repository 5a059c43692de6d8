"""What rot leaves of a round pole's strength in bending."""

from math import pi


def section_modulus(outer_diameter: float, core_diameter: float = 0.0) -> float:
    """Of a ring of sound wood around a rotten core, in the diameters' unit cubed."""
    return pi * (outer_diameter**4 - core_diameter**4) / (32 * outer_diameter)
