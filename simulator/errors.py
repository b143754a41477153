"""The one exception that a user's input can cause."""


class InputError(ValueError):
    """A fault in what the user gave. The message names the place, the cause and the remedy."""


def require(condition: object, message: str) -> None:
    """Raise InputError(message) unless the condition holds."""
    if not condition:
        raise InputError(message)
