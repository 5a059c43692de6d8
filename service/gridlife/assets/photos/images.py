"""Telling a whole photo from anything else, by its bytes alone."""

from dataclasses import dataclass
from io import BytesIO
from threading import BoundedSemaphore

from PIL import Image

from gridlife.kit.errors import GridlifeError, Invalid

JPEG, PNG, WEBP = "image/jpeg", "image/png", "image/webp"
EXTENSIONS = {JPEG: "jpg", PNG: "png", WEBP: "webp"}
# Only a JPEG can be decoded at a fraction of its size.
MOST_MEGAPIXELS = {JPEG: 80, PNG: 25, WEBP: 25}
_DECODERS = {JPEG: "JPEG", PNG: "PNG", WEBP: "WEBP"}
_PNG_END = b"IEND\xae\x42\x60\x82"
# Bounds the memory that decoding takes, however many tablets send at once.
_decoding = BoundedSemaphore(2)


@dataclass(frozen=True)
class Checked:
    media_type: str
    width_pixels: int
    height_pixels: int


def check(content: bytes) -> Checked:
    """Decode the image to its end, or say why it is refused."""
    media_type = _media_type(content)
    try:
        with _decoding:
            return _decode(content, media_type)
    except Image.DecompressionBombError:
        raise _too_many_pixels(media_type) from None
    except (GridlifeError, MemoryError):
        raise
    except Exception as error:  # Pillow's decoders raise many kinds on damaged data.
        raise Invalid(
            "The image is cut short or damaged. Send the whole file again.", code="damaged_image"
        ) from error


def _media_type(content: bytes) -> str:
    if content.startswith(b"\xff\xd8\xff"):
        return JPEG
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return PNG
    if content.startswith(b"RIFF") and content[8:12] == b"WEBP":
        return WEBP
    raise Invalid(
        "The body is not a JPEG, PNG or WebP image. Convert other formats, such as HEIC, and send "
        "the file's own bytes, not Base64.",
        code="unsupported_image",
    )


def _decode(content: bytes, media_type: str) -> Checked:
    formats = [_DECODERS[media_type]]
    with Image.open(BytesIO(content), formats=formats) as image:
        width, height = image.size
        if width * height > MOST_MEGAPIXELS[media_type] * 1_000_000:
            raise _too_many_pixels(media_type)
        # A camera's JPEG may hold further frames, such as a preview or a depth map.
        if media_type != JPEG and getattr(image, "is_animated", False):
            raise Invalid("The image is an animation. Send a still.", code="unsupported_image")
        image.verify()
    if media_type == PNG and _PNG_END not in content:
        raise EOFError
    with Image.open(BytesIO(content), formats=formats) as image:
        image.draft(None, (1, 1))
        image.load()
    return Checked(media_type, width, height)


def _too_many_pixels(media_type: str) -> Invalid:
    return Invalid(
        f"The image has over {MOST_MEGAPIXELS[media_type]} megapixels, the limit for "
        f"{media_type}. Scale it down.",
        code="too_many_pixels",
    )
