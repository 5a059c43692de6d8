"""Those who sign in with a token. Each gets an id and a name that last, as a key has."""

from sqlalchemy import select
from sqlalchemy.orm import Session

from gridlife.core.access.tables import ApiKey, User
from gridlife.core.access.tokens import SignIn
from gridlife.kit.database import lock, transaction
from gridlife.kit.roles import Caller
from gridlife.kit.tables import add


def _find(session: Session, sign_in: SignIn) -> User | None:
    return session.scalar(select(User).filter_by(issuer=sign_in.issuer, subject=sign_in.subject))


def _free_name(session: Session, wanted: str) -> str:
    """Assignments and the change log go by name, so a claim must not give another's."""
    name, number = wanted, 1
    while any(session.scalar(select(t.id).where(t.name == name)) for t in (User, ApiKey)):
        number += 1
        name = f"{wanted} ({number})"
    return name


def identify(sign_in: SignIn) -> Caller:
    """The roles are always the token's. Those stored only tell who can be given work."""
    roles = sorted(map(str, sign_in.roles))
    with transaction("gridlife") as session:
        user = _find(session, sign_in)
        if user is None and not roles:
            return Caller(f"{sign_in.issuer} {sign_in.subject}", sign_in.name, sign_in.roles)
        if user is None:
            lock(session, "users")
            user = _find(session, sign_in)
        if user is None:
            name = _free_name(session, sign_in.name)
            new = User(issuer=sign_in.issuer, subject=sign_in.subject, name=name, roles=roles)
            user = add(session, new)
        user.roles = roles
    return Caller(str(user.id), user.name, sign_in.roles)
