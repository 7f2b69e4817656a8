"""Writes a settings file or a form to start from."""

from pathlib import Path

from netheat._cli.console import Console
from netheat._errors import NetheatError
from netheat._files.output import whole_file
from netheat._i18n import Message, located


def write_template(content: bytes, output: str, console: Console) -> None:
    if Path(output).is_file():
        raise NetheatError(
            located(output, Message("the file exists, and is left as it is; choose another name"))
        )
    with whole_file(Path(output)) as file:
        file.write(content)
    console.note(Message("Written: {names}", names=output))
