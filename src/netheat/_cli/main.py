"""The entry point: picks the language and the command, and turns failures into one line."""

import contextlib
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from itertools import pairwise
from typing import NoReturn

import click

from netheat._cli.console import Console
from netheat._cli.framework import Group, help_text, language, option, reworded
from netheat._errors import NetheatError, message_of, own_fault
from netheat._files.os_errors import explained
from netheat._i18n import LANGUAGES, Message, environment_language
from netheat._jobs.outcome import Status
from netheat._version import __version__

_COMMANDS = {
    "app": Message("Open the page in a browser."),
    "calc": Message("Calculate one sample."),
    "screen": Message("Calculate every row of files or folders."),
    "report": Message("Write a test report for the samples in a file."),
    "register": Message("Issue, amend, cancel and list numbered test reports."),
    "verify": Message("Check that a test report is the one issued, stands, and recomputes."),
    "agree": Message("Hold two results against the method's repeatability and reproducibility."),
    "specs": Message("List the built-in limits for --spec."),
    "lab": Message("Write a commented lab profile, or a Word form, to start from."),
    "conformance": Message("Check this program, or your own calculator, against the standards."),
}


class _Root(Group):
    """Imports a command only when it is asked for: `calc` and help must not wait for polars."""

    def summaries(self, ctx: click.Context) -> dict[str, Message]:
        return _COMMANDS

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return (
            getattr(import_module(f"netheat._cli.{cmd_name}"), cmd_name)
            if cmd_name in _COMMANDS
            else None
        )


@click.group(
    "netheat",
    cls=_Root,
    words=Message(
        "Net heat of combustion of aviation fuels, by ASTM D3338 (GOST 34194) "
        "and ASTM D4529 (GOST 34240)."
    ),
    usage="COMMAND",
    example="netheat screen journal.xlsx -o results.xlsx",
    invoke_without_command=True,
)
@language()
@option("--version", words=Message("Show the version."), is_flag=True)
@click.pass_context
def _root(ctx: click.Context, version: bool) -> None:
    if version:
        ctx.obj.say(f"netheat {__version__}")
        ctx.exit()
    if ctx.invoked_subcommand is None:
        ctx.obj.say(help_text(ctx))


def _language(args: Sequence[str]) -> str:
    words = [
        part for arg in args for part in (arg.split("=", 1) if arg.startswith("--lang=") else [arg])
    ]
    given = [value.lower() for name, value in pairwise(words) if name == "--lang"]
    return given[-1] if given and given[-1] in (*LANGUAGES, "ru+en") else environment_language()


def run(args: Sequence[str]) -> int:
    """Run a command line, and return its exit status."""
    console = Console(_language(args))
    try:
        with explained(None), _root.make_context("netheat", list(args), obj=console) as ctx:
            status = _root.invoke(ctx)
            sys.stdout.flush()
        return int(status or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except BrokenPipeError:  # the reader has left, and wants no message
        return Status.REFUSED
    except click.UsageError as error:
        message = reworded(error)
    except NetheatError as error:
        message = message_of(error)
    except KeyboardInterrupt:
        message = Message("interrupted; no unfinished file was left")
    except SystemExit:
        raise
    except BaseException as error:  # a panic of polars is no Exception
        message = own_fault(error)
    console.note(Message("Error: {text}", text=message))
    return Status.REFUSED


def main() -> NoReturn:
    # A polite kill or a closed terminal unwinds like Ctrl-C, which removes the unfinished file.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) != signal.SIG_IGN:
            signal.signal(getattr(signal, name), signal.default_int_handler)
    # Most objects here come from imports and live to the end; scanning them only costs time.
    gc.set_threshold(100_000)
    status = run(sys.argv[1:])
    gc.freeze()
    try:
        sys.stdout.flush()
    except OSError:  # or Python would try again as it exits, and print a traceback
        with contextlib.suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
