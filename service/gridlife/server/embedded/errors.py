"""The one error that starting and stopping raises."""


class StartupError(Exception):
    """Something could not be started. The message names the cause for whoever runs Gridlife."""
