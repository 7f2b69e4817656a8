"""Every command, by the words that call it."""

import click

from netheat._cli.main import _root


def _walk(command, words):
    yield " ".join(words), command
    context = click.Context(command)
    for each in command.listed_commands(context):
        yield from _walk(each, [*words, each.name])


COMMANDS = dict(_walk(_root, []))
