"""The one way by which a job's findings become the next version of a `lifetime-models` set."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import Annotated
from uuid import UUID

from pydantic import Field, ValidationError
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import known_kind
from gridlife.core.parameters import store
from gridlife.kit.database import lock
from gridlife.kit.errors import Cause, Conflict, Invalid
from gridlife.kit.schemas import (
    Code,
    Notice,
    ParameterChoice,
    ParameterVersion,
    Schema,
    Text,
    Warnings,
)
from gridlife.lifetimes.models.notices import notice
from gridlife.lifetimes.models.parameters import LIFETIME_MODELS
from gridlife.lifetimes.models.schemas import LifetimeModel, LifetimeModels

Population = tuple[str | None, str | None]
"""The kind and material that a job studied, as far as it names them."""


class NewPublication(Schema):
    job_id: UUID
    name: Code
    """The set. A new one starts as a copy of the latest `default`."""
    accept_warnings: Annotated[list[Code], Field(max_length=50)] = []
    """The codes of the grave warnings that it is published in spite of."""
    description: Text | None = None


class NewModelPublication(NewPublication):
    kind: Code | None = None
    """The job's if absent; so is `material`."""
    material: Code | None = None


class FitPublication(Schema):
    parameters: ParameterVersion
    """The new version."""
    based_on: ParameterVersion
    """From which every other model was kept."""
    model: LifetimeModel
    replaced: LifetimeModel | None
    warnings: Warnings


@dataclass(frozen=True)
class Published:
    parameters: ParameterVersion
    based_on: ParameterVersion | None
    content: LifetimeModels
    models: list[LifetimeModel]
    replaced: list[LifetimeModel | None]
    warnings: list[Notice]

    def of_one_model(self) -> FitPublication:
        (model,), (replaced,) = self.models, self.replaced
        return FitPublication.model_validate(
            {
                "parameters": self.parameters,
                "based_on": self.based_on,
                "model": model,
                "replaced": replaced,
                "warnings": self.warnings,
            }
        )


def subject(session: Session, new: NewModelPublication, studied: Population) -> tuple[str, str]:
    """The kind and material to publish for."""
    kind, material = new.kind or studied[0], new.material or studied[1]
    if not kind or not material:
        raise Invalid("is needed, as the fit names none.", field="material" if kind else "kind")
    known_kind(session, kind, material)
    return kind, material


def other_population(studied: Population, model: LifetimeModel) -> Iterator[Notice]:
    kind, material = studied
    if kind and (kind, material or model.material) != (model.kind, model.material):
        fitted = f"{kind}/{material}" if material else kind
        published = f"{model.kind}/{model.material}"
        yield notice("other_population", fitted=fitted, published=published)


def _refuse(warnings: list[Notice], codes: set[str]) -> None:
    if grave := [warning for warning in warnings if warning.code in codes]:
        names = dict.fromkeys(warning.code for warning in grave)
        raise Conflict(
            f"{' '.join(w.message for w in grave)} To publish all the same, name these in "
            f"accept_warnings: {', '.join(names)}.",
            code="warnings_not_accepted",
            errors=[Cause(field="accept_warnings", message=name) for name in names],
        )


def publish(
    session: Session,
    new: NewPublication,
    models_for: Callable[[LifetimeModels], list[LifetimeModel]],
    *,
    origin: str,
    warnings: list[Notice],
    grave: Collection[str],
    new_set: LifetimeModels | None = None,
) -> Published:
    """Puts the models that `models_for` gives for the set's latest version into its next.

    A set that does not exist starts as `new_set`, or else as the latest `default`.
    """
    # Taken before the set is read, so that no version published meanwhile is overwritten.
    lock(session, f"parameters {LIFETIME_MODELS.name} {new.name}")
    exists = store.find(session, LIFETIME_MODELS, new.name) is not None
    if new_set is None or exists:
        choice = ParameterChoice(name=new.name if exists else "default")
        content, based_on = store.load(session, LIFETIME_MODELS, choice)
    else:
        content, based_on = new_set, None
    models = models_for(content)
    _refuse(warnings, set(grave) - set(new.accept_warnings))

    old = {(model.kind, model.material): model for model in content.models}
    merged = old | {(model.kind, model.material): model for model in models}
    try:
        content = LifetimeModels.model_validate(dict(content) | {"models": list(merged.values())})
    except ValidationError as error:
        raise Invalid(f"cannot take the model: {error.errors()[0]['msg']}.", field="name") from None
    codes = ", ".join(dict.fromkeys(warning.code for warning in warnings)) or "none"
    rest = f" The rest is from {based_on.name} version {based_on.version}." if based_on else ""
    description = f"{origin} Warnings: {codes}.{rest} {new.description or ''}".strip()[:10_000]
    row = store.publish(session, LIFETIME_MODELS, new.name, content, description)
    replaced = [old.get((model.kind, model.material)) for model in models]
    version = ParameterVersion.model_validate(row)
    return Published(version, based_on, content, models, replaced, warnings)
