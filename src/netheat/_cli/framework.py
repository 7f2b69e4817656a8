"""Click, with its help and its errors in the reader's language.

Click translates through the process-wide gettext domain, which would be global state. So the
help is laid out here, and its errors are reworded by their kind.
"""

import re
import shutil
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import click

from netheat._errors import NetheatError, check_choice, unknown
from netheat._i18n import LANGUAGES, Message, Translator, joined, quoted
from netheat._questions import Setting
from netheat._writing.console_text import show

Decorator = Callable[[Any], Any]

_PLACEHOLDERS = (
    *(Message("ADDRESS"), Message("COMMAND"), Message("DATE"), Message("FILE"), Message("FORM")),
    *(Message("HEADER"), Message("ID"), Message("LABEL"), Message("METHOD"), Message("NAME")),
    *(Message("OUT"), Message("TEXT"), Message("UNIT")),
)


def _placeholders(text: str | None, translate: Translator) -> str:
    """NAME=FILE in the reader's language."""
    words = {each.key: translate(each) for each in _PLACEHOLDERS}
    return re.sub(r"[A-Z]+", lambda found: words.get(found[0], found[0]), text or "")


class Option(click.Option):
    def __init__(self, *args: Any, words: Message, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.words = words


class OneOf(click.Choice[str]):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        check_choice(param.opts[-1] if param else "", str(value).lower(), self.choices)
        return str(value).lower()


def _last_value(
    then: Callable[..., Any] | None, ctx: click.Context, param: click.Parameter, values: Any
) -> Any:
    """The last counts, so that a script can override its own defaults, but never in silence."""
    *earlier, last = values or [None]
    if dropped := [quoted(str(each)) for each in dict.fromkeys(earlier) if each != last]:
        ctx.obj.notice(
            Message(
                "{name} takes one value: {last} is used, and not {dropped}",
                name=param.opts[-1],
                last=quoted(str(last)),
                dropped=joined(dropped),
            )
        )
    return then(ctx, param, last) if then else last


def option(*names: str, words: Message, choices: Sequence[str] = (), **settings: Any) -> Decorator:
    if choices:
        settings |= {"type": OneOf(choices), "metavar": "|".join(choices)}
    if not (settings.get("multiple") or settings.get("is_flag")):
        settings |= {"multiple": True, "callback": partial(_last_value, settings.get("callback"))}
        if "default" in settings:
            settings["default"] = [settings["default"]]
    return click.option(*names, cls=Option, words=words, **settings)


def options(*decorators: Decorator) -> Decorator:
    """Several options as one decorator, in the order given."""

    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


def language(*extra: str) -> Decorator:
    """The value is read before parsing, so that even a parsing error is in that language."""
    words = Message("Language. By default that of your system, else English.")
    return option("--lang", words=words, choices=(*LANGUAGES, *extra), expose_value=False)


def _as_option(known: Mapping[str, str], setting: Setting) -> str | None:
    """`known` has the command's options, with their placeholders. Quotes suit cmd and sh alike."""
    name = "--column" if setting.name == "columns" else "--" + setting.name.replace("_", "-")
    if name not in known or setting.value is True:
        return name if name in known else None
    value = " ".join(str(setting.value).split()).replace('"', '\\"')
    if setting.value is None:
        value = known[name].rpartition("=")[2]
    elif not re.fullmatch(r"[\w.+-]*", setting.key or ""):
        key = " ".join(str(setting.key).split()).replace('"', '\\"')
        return f'{name} "{key}={value}"'
    elif not re.fullmatch(r"[\w.+-]*", value):
        value = f'"{value}"'
    return f"{name} {setting.key}={value}" if setting.key else f"{name} {value}"


class Command(click.Command):
    def __init__(
        self, *args: Any, words: Message, usage: str = "", example: str = "", **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.words, self.usage, self.example = words, usage, example

    def get_help_option(self, ctx: click.Context) -> click.Option:
        return _HELP

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if isinstance(self, click.Group):
            return super().parse_args(ctx, args)
        ctx.allow_extra_args = True
        rest = super().parse_args(ctx, args)
        if rest:
            raise NetheatError(
                Message(
                    "unexpected argument {name}; put a value that has spaces in quotes",
                    name=quoted(rest[0]),
                )
            )
        return rest

    def invoke(self, ctx: click.Context) -> Any:
        known = {
            name: _placeholders(each.metavar, ctx.obj.translate)
            for each in self.params
            for name in each.opts
        }
        ctx.obj.translate = Translator(ctx.obj.lang, spell=partial(_as_option, known))
        return super().invoke(ctx)

    def listed_commands(self, ctx: click.Context) -> list["Command"]:
        return []

    def summaries(self, ctx: click.Context) -> dict[str, Message]:
        """What help says of each subcommand."""
        return {each.name or "": each.words for each in self.listed_commands(ctx)}


class Group(Command, click.Group):
    def listed_commands(self, ctx: click.Context) -> list[Command]:
        found = (self.get_command(ctx, name) for name in self.list_commands(ctx))
        return [each for each in found if isinstance(each, Command)]

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if self.get_command(ctx, args[0]) is None:
            what = Message("unknown command {name}", name=quoted(args[0]))
            raise NetheatError(unknown(what, args[0], self.list_commands(ctx)))
        return super().resolve_command(ctx, args)


def help_text(ctx: click.Context) -> str:
    command, translate = ctx.command, ctx.obj.translate
    assert isinstance(command, Command)
    formatter = click.HelpFormatter(width=min(shutil.get_terminal_size().columns, 100) - 1)
    call = f"{ctx.command_path} {_placeholders(command.usage, translate)}".strip()
    formatter.write_text(translate(Message("Usage: {command} [OPTIONS]", command=call)))
    formatter.write_paragraph()
    formatter.write_text(translate(command.words))
    shown = [each for each in command.get_params(ctx) if isinstance(each, Option)]
    sections = {
        Message("Commands"): list(command.summaries(ctx).items()),
        Message("Options"): [
            (f"{', '.join(each.opts)} {_placeholders(each.metavar, translate)}".strip(), each.words)
            for each in shown
        ],
    }
    for title, rows in sections.items():
        if rows:
            with formatter.section(translate(title)):
                formatter.write_dl([(name, translate(words)) for name, words in rows], col_max=26)
    title = Message("Example")
    example = f"\n{translate(title)}:\n  {command.example}" if command.example else ""
    return (formatter.getvalue() + example).rstrip()


def _show_help(ctx: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        show(help_text(ctx))
        ctx.exit()


_HELP = Option(
    ["-h", "--help"],
    words=Message("Show this help."),
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_help,
)


def reworded(error: click.UsageError) -> Message:
    if isinstance(error, click.NoSuchOption):
        message = Message("unknown option {name}", name=error.option_name)
        if error.possibilities:
            message = Message(
                "{what}; did you mean {name}?", what=message, name=error.possibilities[0]
            )
    elif isinstance(error, click.MissingParameter) and error.param:
        name = (
            error.param.opts[0]
            if isinstance(error.param, click.Option)
            else error.param.human_readable_name
        )
        message = Message("{name} is required", name=name)
    elif isinstance(error, click.BadOptionUsage):
        message = Message(
            "{name} lacks its value, or has one that it does not take", name=error.option_name
        )
    else:
        message = Message("the command line is incomplete")
    path = error.ctx.command_path if error.ctx else "netheat"
    return joined([message, Message("see `{command} --help`", command=path)], " — ")
