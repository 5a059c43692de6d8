"""Routes that keep the API's conventions, so that no endpoint has to.

Each request is, in this order: authenticated and counted, checked against the route's roles, read
within its size limit, and run in one transaction, which commits before the answer is sent.
"""

import hashlib
import inspect
import json
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import cached_property, partial
from tempfile import SpooledTemporaryFile
from typing import IO, Annotated, Any, ClassVar, TypeVar

from anyio import CancelScope
from fastapi import APIRouter, Depends, Header, Request, Response
from fastapi.routing import APIRoute
from sqlalchemy.orm import Session
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.routing import Match
from starlette.types import Scope

from gridlife.kit import bodies, database, large_bodies
from gridlife.kit.errors import Forbidden, Invalid
from gridlife.kit.idempotency import LONGEST_KEY, Attempt
from gridlife.kit.roles import Caller, Roles
from gridlife.kit.schemas import Record

Value = TypeVar("Value")
Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])
Handler = Callable[[Request], Awaitable[Response]]

_NO_MATCH: tuple[Match, Scope] = (Match.NONE, {})


async def _session(request: Request) -> Session:
    session: Session = request.state.session
    return session


async def _caller(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


async def _upload(request: Request) -> IO[bytes]:
    upload: IO[bytes] = request.state.upload
    return upload


Db = Annotated[Session, Depends(_session)]
"""The request's transaction. An `async` endpoint has none: it uses `in_transaction`."""
CurrentCaller = Annotated[Caller, Depends(_caller)]
Upload = Annotated[IO[bytes], Depends(_upload)]
"""The body of a route that has an `upload_limit`."""
IfMatch = Annotated[
    str | None, Header(description="Change the record only if its `ETag` is still this.")
]


async def in_transaction(request: Request, work: Callable[[Session], Value]) -> Value:
    """Run `work` in a transaction of its own, holding no connection before or after."""

    def run() -> Value:
        with database.transaction() as session:
            return work(session)

    async with request.app.state.connections:
        return await run_in_threadpool(run)


@dataclass(frozen=True)
class Rules:
    roles: Roles
    creates: bool = False
    """Honours `Idempotency-Key`."""
    secrets: Sequence[str] = ()
    """Fields of the answer that are shown once and never stored."""
    itemised: bool = False
    """The endpoint checks each item of the body itself, so that a bad one costs no other."""
    upload_limit: int | None = None
    """The body is a file of at most this many bytes."""


class _ReadRequest(Request):
    """A request whose body has been read, and is JSON whatever its content type said."""

    def __init__(self, request: Request, content: bytes, parsed: Any) -> None:
        MutableHeaders(scope=request.scope)["content-type"] = "application/json"
        super().__init__(request.scope, request.receive)
        self._content, self._parsed = content, parsed

    async def body(self) -> bytes:
        return self._content

    async def json(self) -> Any:
        return self._parsed


async def _read_upload(request: Request, file: IO[bytes], limit: int) -> None:
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise Invalid("Send the file itself as the body, as `curl --data-binary @FILE` does.")
    digest = hashlib.sha256()
    async for chunk in bodies.limited(request, limit):
        digest.update(chunk)
        file.write(chunk)
    if not file.tell():
        raise Invalid("The body is empty. Send the file as the body.", code="empty_file")
    file.seek(0)
    request.state.upload, request.state.body_digest = file, digest.digest()


class Route(APIRoute):
    rules: ClassVar[Rules]

    @cached_property
    def _fixed_start(self) -> str:
        return self.path.partition("{")[0]

    def matches(self, scope: Scope) -> tuple[Match, Scope]:
        """Every request is tried on hundreds of routes, so most must be ruled out cheaply."""
        return super().matches(scope) if self._fixed_start in scope["path"] else _NO_MATCH

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        endpoint = super().get_route_handler()

        async def handle(request: Request) -> Response:
            request.state.caller = await self._admit(request)
            if b"%00" in request.scope["query_string"] or "\0" in request.scope["path"]:
                raise Invalid("The address holds a NUL character. Remove it.")
            with ExitStack() as files:
                if self.rules.upload_limit is not None:
                    file = files.enter_context(SpooledTemporaryFile(bodies.MEGABYTE))
                    await _read_upload(request, file, self.rules.upload_limit)
                elif self.body_field is not None:
                    request = await self._read_json(request)
                if inspect.iscoroutinefunction(self.endpoint):
                    response = await endpoint(request)
                else:
                    response = await self._in_transaction(request, endpoint)
            self._describe_record(response)
            return response

        return handle

    async def _admit(self, request: Request) -> Caller:
        caller: Caller = await request.app.state.gate.admit(request)
        if not caller.roles & self.rules.roles:
            raise Forbidden(f"This needs one of the roles {', '.join(sorted(self.rules.roles))}.")
        return caller

    async def _read_json(self, request: Request) -> Request:
        content = b"".join([chunk async for chunk in bodies.limited(request, bodies.JSON_LIMIT)])
        parse = partial(self._parse, content)
        request.state.body_digest = hashlib.sha256(content).digest()
        return _ReadRequest(request, content, await run_in_threadpool(parse) if content else None)

    def _parse(self, content: bytes) -> Any:
        value = bodies.parse_json(content, check_text=not self.rules.itemised)
        if len(content) > large_bodies.LARGE and self.body_field is not None:
            return large_bodies.validated(self.body_field.field_info.annotation, value)
        return value

    def _attempt(self, request: Request) -> Attempt | None:
        key = request.headers.get("idempotency-key")
        if key is None or not self.rules.creates:
            return None
        target = f"{request.url.path}?{request.url.query}".encode()
        digest = getattr(request.state, "body_digest", b"")
        return Attempt(request.state.caller.id, key, hashlib.sha256(target + digest).digest())

    async def _in_transaction(self, request: Request, endpoint: Handler) -> Response:
        caller: Caller = request.state.caller
        attempt = self._attempt(request)
        # Waiting for a connection here, and not in a thread, means that those who hold one can
        # always get a thread to finish in.
        async with request.app.state.connections:
            actor = None if request.method == "GET" else caller.name
            session = request.state.session = database.open_session(actor, caller.id)
            try:
                if attempt and (answer := await run_in_threadpool(attempt.earlier_answer, session)):
                    return answer
                response = await endpoint(request)
                if attempt:
                    await run_in_threadpool(attempt.remember, session, response, self.rules.secrets)
                await run_in_threadpool(database.commit, session)
                return response
            finally:
                if session.in_transaction():
                    with CancelScope(shield=True):
                        await run_in_threadpool(session.close)
                else:
                    session.close()  # It holds no connection, so this cannot block.

    def _describe_record(self, response: Response) -> None:
        model = self.response_model
        if not (isinstance(model, type) and issubclass(model, Record)):
            return
        record = json.loads(bytes(response.body))
        response.headers["ETag"] = f'"{record["version"]}"'
        if response.status_code == 202:
            response.headers["Location"] = f"/v1/jobs/{record['id']}"


_IDEMPOTENCY_KEY = {
    "name": "Idempotency-Key",
    "in": "header",
    "required": False,
    "description": "Repeating a request with the same key gives the first answer again.",
    "schema": {"type": "string", "minLength": 1, "maxLength": LONGEST_KEY},
}


class Routes:
    """A subject's routes under `/v1`. None can be made without naming the roles that open it.

    The function's name is the operation id. Further keywords go to `Rules` or to FastAPI.
    """

    def __init__(self, tag: str) -> None:
        self._tag = tag
        self._declared: list[Callable[[APIRouter], None]] = []

    def router(self) -> APIRouter:
        """Built only when asked for, so that workers and commands start sooner."""
        router = APIRouter(prefix="/v1", tags=[self._tag])
        for add_to in self._declared:
            add_to(router)
        return router

    def get(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("GET", path, roles, options)

    def post(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("POST", path, roles, options)

    def create(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("POST", path, roles, {"status_code": 201, "creates": True} | options)

    def patch(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("PATCH", path, roles, options)

    def put(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("PUT", path, roles, options)

    def delete(self, path: str, roles: Roles, **options: Any) -> Callable[[Endpoint], Endpoint]:
        return self._route("DELETE", path, roles, {"status_code": 204} | options)

    def _route(
        self, method: str, path: str, roles: Roles, options: dict[str, Any]
    ) -> Callable[[Endpoint], Endpoint]:
        own = {name: options.pop(name) for name in Rules.__annotations__ if name in options}
        rules = Rules(roles, **own)
        extra = options.pop("openapi_extra", {})
        extra |= {"security": [{"bearer": []}], "x-roles": sorted(role.value for role in roles)}
        if rules.creates:
            extra["parameters"] = [_IDEMPOTENCY_KEY]
        if rules.upload_limit is not None:
            file = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
            extra["requestBody"] = {"required": True, "content": file}

        def register(endpoint: Endpoint) -> Endpoint:
            name = options.pop("name", endpoint.__name__)
            add_to = partial(
                APIRouter.add_api_route,
                path=path,
                endpoint=endpoint,
                methods=[method],
                name=name,
                operation_id=name,
                summary=name.replace("_", " ").capitalize(),
                openapi_extra=extra,
                route_class_override=type("Route", (Route,), {"rules": rules}),
                **options,
            )
            self._declared.append(add_to)
            return endpoint

        return register
