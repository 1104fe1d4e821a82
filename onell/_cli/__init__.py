"""The command line. Each command is a module with `add_parser(commands)`."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .._base.version import __version__
from . import expect, plot, reproduce, run, solve, summary

_COMMANDS = (run, solve, summary, plot, reproduce, expect)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message} (see {self.prog} --help)\n")


def _say(kind: str, message: object) -> None:
    print(f"onell: {kind}:", *str(message).splitlines(), file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A terminal keeps its own code page, on which λ and ± must not fail.
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    parser = _Parser(
        prog="onell",
        description="Optimise bit strings with the fast (1+(λ,λ)) GA and other algorithms.",
    )
    parser.add_argument("--version", action="version", version=f"onell {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        command.add_parser(commands)
    options = parser.parse_args(arguments)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            status: int | None = options.command(options)
        sys.stdout.flush()
        return status or 0
    except KeyboardInterrupt:
        _say("stopped", "interrupted")
        return 130
    except BrokenPipeError:
        # Python flushes standard output once more as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except MemoryError as error:
        _say("error", f"out of memory. {error}".strip())
    except OSError as error:
        _say("error", f"{error.filename}: {error.strerror}" if error.filename else error)
    except (ValueError, TypeError, OverflowError, ModuleNotFoundError) as error:
        # An experiment's note names the run. Any other is for Python's users.
        runs = [
            f"({note})" for note in getattr(error, "__notes__", ()) if note.startswith("in run")
        ]
        _say("error", " ".join([str(error), *runs]))
    return 2
