"""netheat app: the page."""

import sys
import webbrowser

import click

from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._errors import NetheatError
from netheat._i18n import Message


@click.command(
    cls=Command,
    words=Message("Open the page in a browser, with these files if any are named."),
    usage="[FILE...]",
    example="netheat app",
)
@click.argument("files", nargs=-1, metavar="FILE")
@option(
    "--port",
    words=Message("The port. By default, or with 0, a free one."),
    metavar="N",
    default="0",
)
@option("--no-browser", words=Message("Only print the address."), is_flag=True)
@language()
@click.pass_obj
def app(console: Console, files: tuple[str, ...], port: str, no_browser: bool) -> None:
    from netheat._app.server import open_page

    if not (port.isascii() and port.isdecimal() and int(port[:6]) < 2**16):
        raise NetheatError(Message("{name} must be {kind}", name="--port", kind="0–65535"))

    def show(address: str, is_new: bool) -> None:
        console.say(address)
        sys.stdout.flush()
        if is_new:
            console.note(Message("The page works while this window is open. Ctrl-C stops it."))
        if not no_browser:
            webbrowser.open(address)

    open_page(files, int(port), console.lang, show)
