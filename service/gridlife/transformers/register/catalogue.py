"""The failure models as catalogue data, and checking a code against them."""

from typing import Annotated, Literal

from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.assets.catalogue.store import by_code
from gridlife.kit.errors import Invalid, unknown
from gridlife.kit.paging import PageQuery
from gridlife.kit.schemas import Code, Name, Record, Schema, with_example
from gridlife.kit.tables import add
from gridlife.transformers.register.tables import Term

OpenCategory = Literal["damage_type", "stress", "cause", "failure", "barrier", "measure"]
Category = Literal["failure_model", "design_factor", OpenCategory]
_Codes = Annotated[list[Code], Field(max_length=100)]


class _TermFields(Schema):
    code: Code
    name_en: Name
    name_nb: Name
    models: _Codes = []
    """The failure models that it belongs to."""
    leads_to: _Codes = []
    """Terms that it can bring about. This informs the reader, and enters no calculation."""
    treats_oil: bool = False
    """A measure after which oil values may be better, and gas levels lower, than before."""


class NewTransformerTerm(_TermFields):
    model_config = with_example(
        category="stress",
        code="transport_shock",
        name_en="Shock in transport",
        name_nb="Støt under transport",
        models=["local_breakdown"],
        leads_to=["lost_clamping"],
    )

    category: OpenCategory


class TransformerTerm(_TermFields, Record):
    category: Category


class TransformerTermChange(Schema):
    """The wording of a term. Its meaning cannot change, since stored records rest on it."""

    model_config = with_example(name_nb="Overbelastning")

    name_en: Name = ""
    name_nb: Name = ""


class TransformerTermQuery(PageQuery):
    code: Code | None = None
    category: Category | None = None
    model: Code | None = None
    """Only what belongs to this failure model."""


def known_term(session: Session, category: Category, code: str, *, field: str) -> Term:
    """The term, or an error that lists those of its category."""
    terms = {t.code: t for t in session.scalars(select(Term).where(Term.category == category))}
    if code not in terms:
        raise unknown(category.replace("_", " "), code, terms, field=field)
    return terms[code]


def add_term(session: Session, new: NewTransformerTerm) -> Term:
    for code in new.models:
        known_term(session, "failure_model", code, field="models")
    known = by_code(session, Term)
    if strange := set(new.leads_to) - known.keys():
        raise unknown("term", min(strange), known, field="leads_to")
    if new.treats_oil and new.category != "measure":
        raise Invalid("only a measure can treat the oil.", field="treats_oil")
    return add(session, Term(**new.model_dump(), aliases=[]))
