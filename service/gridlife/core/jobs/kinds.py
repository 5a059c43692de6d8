"""What a kind of job supplies. The job runner knows nothing else about any of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Generic, TypeVar

from pydantic import BaseModel
from sqlalchemy.orm import Session

from gridlife.kit.locale import Language
from gridlife.kit.roles import Caller
from gridlife.kit.schemas import ParameterVersion
from gridlife.kit.workbook import Sheet

Request = TypeVar("Request", bound=BaseModel)
Inputs = TypeVar("Inputs", bound=BaseModel)
Result = TypeVar("Result", bound=BaseModel)

Progress = Callable[[float], None]
"""Reports the share done, 0 to 1. Cheap, so call it often: it raises once the job is cancelled."""


@dataclass(frozen=True)
class Frozen(Generic[Inputs]):
    """All that a job's result depends on, fixed when the job is accepted."""

    inputs: Inputs
    seed: int | None = None
    parameters: Sequence[ParameterVersion] = field(default_factory=tuple)


@dataclass(frozen=True)
class Split(Generic[Inputs, Result]):
    """How a large job is shared among workers.

    `count` must follow from the inputs alone, so that the result is the same on any number of
    workers. Where it is 1, the job's plain `run` is used instead.
    """

    count: Callable[[Inputs], int]
    run_part: Callable[[Inputs, int, Progress], bytes]
    combine: Callable[[Inputs, Iterator[bytes], Progress], Result]
    """Gets the parts' outputs in order, one in memory at a time."""


@dataclass(frozen=True, kw_only=True)
class JobKind(Generic[Inputs, Result]):
    """What all jobs have: a name, typed inputs and result, and ways to show the result."""

    name: str
    summary: str
    inputs: type[Inputs]
    result: type[Result]
    report: Callable[[Inputs, Result, Language], str]
    sheets: Callable[[Inputs, Result], Sequence[Sheet]]


@dataclass(frozen=True, kw_only=True)
class Analysis(JobKind[Inputs, Result], Generic[Request, Inputs, Result]):
    """A job behind `POST /v1/analyses/NAME`: a pure function of its frozen inputs."""

    request: type[Request]
    gather: Callable[[Session, Request], Frozen[Inputs]]
    """Turns the request and stored data into plain inputs, or refuses it. Runs in the API."""
    run: Callable[[Inputs, Progress], Result]
    split: Split[Inputs, Result] | None = None


@dataclass(frozen=True, kw_only=True)
class Update(JobKind[Inputs, Result]):
    """A job that changes stored data. Its own subject's route or periodic task submits it.

    The changes commit together with the result, in the name of whoever submitted the job. So a
    cancelled or killed job changes nothing, and one that is run again changes nothing twice.
    """

    run: Callable[[Session, Inputs, Progress], Result]


@dataclass(frozen=True, kw_only=True)
class LiveAnalysis(Update[Inputs, Result], Generic[Request, Inputs, Result]):
    """An `Update` behind `POST /v1/analyses/NAME`, for data that are too many to freeze.

    It reads them in the worker, as they are when it runs, and may store what it finds.
    """

    request: type[Request]
    gather: Callable[[Session, Request, Caller], Frozen[Inputs]]
    """Runs in the API, and must be quick. It may refuse what the caller may not store."""


@dataclass(frozen=True, kw_only=True)
class Import(JobKind[Inputs, Result]):
    """Like an `Update`, behind `POST /v1/imports/PATH`, whose body is a file.

    Its inputs are the request's query parameters.
    """

    path: str
    run: Callable[[Session, Inputs, Path, Progress], Result]
