"""The fields that economic requests share. Each request has its own defaults."""

from typing import Annotated

from pydantic import Field

MOST_YEARS_AHEAD = 10
"""From the day of an analysis to the first year that it plans."""

Horizon = Annotated[int, Field(ge=1, le=200)]
DiscountRate = Annotated[float, Field(ge=0, le=1)]
Growth = Annotated[float, Field(ge=-0.2, le=0.5)]
"""Per year, such as inflation."""
Amount = Annotated[float, Field(ge=0, le=1e12)]
"""In whole currency units."""
