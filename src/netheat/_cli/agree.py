"""netheat agree: two results against r and R."""

import click

from netheat._cli import shared_options as shared
from netheat._cli.console import Console
from netheat._cli.framework import Command, language, option
from netheat._i18n import Message, located
from netheat._jobs import agree as job
from netheat._methods.catalog import METHOD_NAMES, METHODS
from netheat._screening.sample import amount


@click.command(
    cls=Command,
    words=Message("Hold two results against the method's repeatability and reproducibility."),
    usage="A B",
    example="netheat agree 43,378 43,401 --method d3338",
)
@click.argument("first", metavar="A")
@click.argument("second", metavar="B")
@option("--method", words=Message("The method of both."), choices=list(METHODS), required=True)
@option(
    "--same-operator",
    words=Message("They are repeats by one operator: r decides the exit status, not R."),
    is_flag=True,
)
@shared.as_json
@language()
@click.pass_obj
def agree(
    console: Console, first: str, second: str, method: str, same_operator: bool, as_json: bool
) -> int:
    outcome = job.agree(job.AgreeRequest(first, second, method, "r" if same_operator else "R"))
    formula, within = outcome.formula, outcome.within
    console.tell(outcome)
    if as_json:
        console.say_json(
            {
                "method": method,
                "unit": formula.unit,
                "difference": float(outcome.difference),
                "repeatability": float(formula.repeatability),
                "reproducibility": float(formula.reproducibility),
                "within_repeatability": within["r"],
                "within_reproducibility": within["R"],
            }
        )
        return outcome.status
    r, big_r = (amount(x, formula.unit) for x in (formula.repeatability, formula.reproducibility))
    verdicts = {True: Message("not exceeded"), False: Message("exceeded")}
    sulfur_free = Message("Repeatability r = {r} (one operator, sulfur-free results)", r=r)
    any_result = Message("Repeatability r = {r} (one operator)", r=r)
    console.say(METHOD_NAMES[method])
    console.say(located(Message("Difference"), amount(outcome.difference, formula.unit)))
    console.say(located(sulfur_free if method == "d3338" else any_result, verdicts[within["r"]]))
    between = Message("Reproducibility R = {R} (two laboratories)", R=big_r)
    console.say(located(between, verdicts[within["R"]]))
    return outcome.status
