from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from pydantic import BaseModel

Content = TypeVar("Content", bound=BaseModel)


@dataclass(frozen=True)
class ParameterKind(Generic[Content]):
    """A kind of parameter set. Offering it gives it its routes."""

    name: str
    summary: str
    content: type[Content]
    shipped: Mapping[str, Content]
    """Stored as version 1 of each name, unless the name exists."""
