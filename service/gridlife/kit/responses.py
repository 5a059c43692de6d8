"""Answers that are not JSON."""

from typing import Any

from fastapi import Response
from fastapi.responses import HTMLResponse

from gridlife.kit.report import CONTENT_SECURITY_POLICY


def report_page(html: str) -> Response:
    return HTMLResponse(html, headers={"Content-Security-Policy": CONTENT_SECURITY_POLICY})


def download(content: bytes, file_name: str, media_type: str) -> Response:
    """`file_name` must be our own text, never a user's."""
    headers = {"Content-Disposition": f'attachment; filename="{file_name}"'}
    return Response(content, headers=headers, media_type=media_type)


def file_content(*media_types: str) -> dict[str, Any]:
    """Route options that describe a file as the answer."""
    binary, as_json = {"type": "string", "format": "binary"}, {"type": "object"}
    content = {name: {"schema": as_json if "json" in name else binary} for name in media_types}
    return {"response_class": Response, "responses": {200: {"content": content}}}
