"""The exceptions. Each is an `Error`, and also the built-in one that Python code expects there."""

from __future__ import annotations


class Error(Exception):
    """Anything that aib raises."""

    __module__ = "aib"
    # Without slots of its own, `InternalError` can become the parent of the extension's panics.
    __slots__ = ()


class ModelError(Error, ValueError):
    """A declaration is wrong: a NaN, a product within one player, a variable of another game."""

    __module__ = "aib"


class ArgumentError(Error, ValueError):
    """An option or argument is out of its range."""

    __module__ = "aib"


class ArgumentTypeError(ArgumentError, TypeError):
    """An argument is of the wrong type, or a keyword is unknown."""

    __module__ = "aib"


class UnknownKeyError(Error, KeyError):
    """A family, an answer or a graph has no such key."""

    __module__ = "aib"

    def __str__(self) -> str:
        # `KeyError` would put the message in quotes.
        return Exception.__str__(self)


class UnsupportedError(Error):
    """The method, pass, solver or file format does not cover this model."""

    __module__ = "aib"


class SolverError(Error):
    """The solver is missing, refuses the model or failed."""

    __module__ = "aib"


class ParseError(Error, ValueError):
    """A file's contents are wrong."""

    __module__ = "aib"


class FileError(Error, OSError):
    """A file could not be read or written."""

    __module__ = "aib"


class InternalError(Error):
    """A fault in aib itself."""

    __module__ = "aib"
    __slots__ = ()

    def __reduce__(self) -> tuple[type[InternalError], tuple[object, ...]]:
        # A panic is of a subclass that no other process can import.
        return InternalError, self.args
