"""Errors and warnings."""
import warnings
from collections.abc import Iterable


class Error(Exception):
    """The base of this package's exceptions."""


class InputError(Error, ValueError):
    """The model, the data or an option is wrong. The message says where, and what to do."""


class PluginError(Error, RuntimeError):
    """A component's class failed."""


class SigdecWarning(UserWarning):
    """There is a result, but something about it deserves a look."""


def warn(messages: Iterable[str]) -> None:
    """For public functions to call: the warnings point at their caller."""
    for message in messages:
        warnings.warn(message, SigdecWarning, stacklevel=3)
