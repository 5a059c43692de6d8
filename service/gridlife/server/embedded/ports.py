"""Finding and checking TCP ports."""

import errno
import secrets
import socket

from gridlife.server.embedded.errors import StartupError

LOOPBACK = "127.0.0.1"

# Below the ports that the system gives to outgoing connections, so that none of those takes a
# server's port while it restarts.
_PRIVATE_PORTS = range(15_000, 32_000)


def require_free(port: int, host: str = LOOPBACK) -> None:
    """Raise `StartupError` unless a server could listen on the port now."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise StartupError(
                f"Port {port} on {host} is in use. Choose another with --port."
            ) from error
        raise StartupError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error


def free_port() -> int:
    """A loopback port that nothing listens on."""
    for _ in range(100):
        port = secrets.choice(_PRIVATE_PORTS)
        try:
            require_free(port)
        except StartupError:
            continue
        return port
    raise StartupError(f"Found no free port on {LOOPBACK}.")
