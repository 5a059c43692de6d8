"""An OIDC provider on loopback."""

import time

import jwt
from cryptography.hazmat.primitives.asymmetric import ec, rsa

from tests.support.http import unique
from tests.support.peer import Peer

AUDIENCE = "api://gridlife"


class IdentityProvider(Peer):
    """`fault()`, if set, gives the answer in place of the true one."""

    def __init__(self):
        super().__init__(self._answer)
        self.issuer, self.fault = f"{self.url}/realms/grid", None
        self.private, self.published = {}, {}
        self.kid = self.new_key("RS256")

    def new_key(self, algorithm="ES256", publish=True):
        kid = unique("kid")
        if algorithm == "RS256":
            key = rsa.generate_private_key(65537, 2048)
        else:
            key = ec.generate_private_key(ec.SECP256R1())
        self.private[kid] = key, algorithm
        if publish:
            public = jwt.get_algorithm_by_name(algorithm).to_jwk(key.public_key(), as_dict=True)
            self.published[kid] = public | {"kid": kid, "use": "sig"}
        return kid

    def claims(self, *groups, **changes):
        """Of a new user, unless `sub` is given. None leaves a claim out."""
        claims = {
            "iss": self.issuer,
            "aud": AUDIENCE,
            "exp": int(time.time()) + 3600,
            "sub": unique("sub"),
            "preferred_username": unique("åse"),
            "realm_access": {"roles": list(groups)},
        }
        return {name: value for name, value in (claims | changes).items() if value is not None}

    def token(self, *groups, kid=None, signed_by=None, **changes):
        key, algorithm = self.private[signed_by or kid or self.kid]
        return jwt.encode(self.claims(*groups, **changes), key, algorithm, {"kid": kid or self.kid})

    def fetches(self):
        return sum(call.path.endswith("openid-configuration") for call in self.calls)

    def _answer(self, call):
        if self.fault:
            return self.fault()
        documents = {
            "/realms/grid/.well-known/openid-configuration": {
                "issuer": self.issuer,
                "jwks_uri": f"{self.url}/certs",
            },
            "/certs": {"keys": [{"kty": "unheard-of"}, *self.published.values()]},
        }
        return (200, {}, documents[call.path]) if call.path in documents else (404, {}, b"")
