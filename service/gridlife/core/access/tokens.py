"""Checking an OIDC bearer token, and reading from it who signed in."""

import re
from dataclasses import dataclass
from typing import Any

import jwt

from gridlife.core.access.provider import Jwk, Provider
from gridlife.kit.errors import Unauthenticated
from gridlife.kit.roles import Roles
from gridlife.kit.settings import settings

_FORM = re.compile(r"ey[\w-]+\.[\w-]+\.[\w-]*", re.ASCII)
_KEY_TYPES = {
    **dict.fromkeys(("RS256", "RS384", "RS512", "PS256", "PS384", "PS512"), "RSA"),
    **dict.fromkeys(("ES256", "ES384", "ES512"), "EC"),
    "EdDSA": "OKP",
}
"""Asymmetric only: with a shared secret, whoever can check a token can also make one."""
_LEEWAY_SECONDS = 60
_LONGEST_SUBJECT = 255
_LONGEST_NAME = 160
_REASONS: dict[type[Exception], str] = {
    jwt.ExpiredSignatureError: "it has expired",
    jwt.ImmatureSignatureError: "it is not valid yet",
    jwt.InvalidAudienceError: "it is meant for another audience",
    jwt.InvalidIssuerError: "it is from another issuer",
}


@dataclass(frozen=True)
class SignIn:
    issuer: str
    subject: str
    name: str
    roles: Roles


def is_token(credential: str) -> bool:
    return bool(_FORM.fullmatch(credential))


def _refused(reason: str) -> Unauthenticated:
    return Unauthenticated(
        f"The token is refused: {reason}. Sign in again for a new one.",
        code="invalid_token",
        headers={"WWW-Authenticate": 'Bearer error="invalid_token"'},
    )


async def check(token: str, provider: Provider) -> SignIn:
    try:
        header = jwt.get_unverified_header(token)
    except (jwt.PyJWTError, RecursionError):
        raise _refused("it is malformed") from None
    algorithm = str(header.get("alg"))
    if algorithm not in _KEY_TYPES:
        raise _refused(f"its algorithm is none of {', '.join(_KEY_TYPES)}")
    for key in await provider.keys(header.get("kid")):
        fits = key.get("kty") == _KEY_TYPES[algorithm] and key.get("alg", algorithm) == algorithm
        if fits and (claims := _claims(token, key, algorithm, provider.issuer)):
            return _sign_in(claims)
    raise _refused("it is not signed by any of the identity provider's keys")


def _claims(token: str, key: Jwk, algorithm: str, issuer: str) -> dict[str, Any] | None:
    """None if this key did not sign the token."""
    try:
        public = jwt.PyJWK(key, algorithm)
    except (jwt.PyJWTError, ValueError, TypeError):
        return None
    try:
        return jwt.decode(
            token,
            public,
            [algorithm],
            audience=settings().oidc_audience,
            issuer=issuer,
            leeway=_LEEWAY_SECONDS,
            options={"require": ["exp", "iss", "aud", "sub"], "enforce_minimum_key_length": True},
        )
    except (jwt.InvalidSignatureError, jwt.InvalidKeyError):
        return None
    except jwt.MissingRequiredClaimError as error:
        raise _refused(f"it lacks the claim `{error.claim}`") from None
    except (jwt.PyJWTError, TypeError, OverflowError) as error:
        raise _refused(_REASONS.get(type(error), "it is malformed")) from None


def _claim(claims: dict[str, Any], name: str) -> Any:
    """A name with dots is a claim's own name, such as a URL, or else a path into one."""
    if name in claims:
        return claims[name]
    value: Any = claims
    for step in name.split("."):
        value = value.get(step) if isinstance(value, dict) else None
    return value


def _sign_in(claims: dict[str, Any]) -> SignIn:
    subject = claims["sub"]
    if not (subject.strip() and len(subject) <= _LONGEST_SUBJECT and subject.isprintable()):
        raise _refused("its `sub` is empty, too long or not printable")
    name = _claim(claims, settings().oidc_name_claim)
    if not (isinstance(name, str) and name.strip() and name.isprintable()):
        name = subject
    values = _claim(claims, settings().oidc_roles_claim)
    mapping = settings().oidc_roles or {}
    if isinstance(values, str):
        values = [values] if values in mapping else values.split()
    held = values if isinstance(values, list) else []
    roles = (role for value, own in mapping.items() if value in held for role in own)
    return SignIn(claims["iss"], subject, name.strip()[:_LONGEST_NAME].strip(), frozenset(roles))
