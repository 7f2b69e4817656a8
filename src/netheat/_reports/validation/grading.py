"""A graded calculator, for people: what was held against what, what is wrong, the conclusion."""

from collections.abc import Iterator, Sequence

from netheat._conformance.cases import SCOPES, suite, unseen_cells
from netheat._conformance.grade import Grade, Part, VariantUsed
from netheat._conformance.instructions import OUTPUT_NAMES
from netheat._conformance.variants import VARIANTS
from netheat._i18n import Message, joined, located
from netheat._methods.catalog import LABELS, METHOD_NAMES, TEST_LABELS, UNIT_NAMES
from netheat._methods.constants import FORMULAS
from netheat._questions import Question, Setting
from netheat._reports.document import Block, Grid, Paragraph
from netheat._reports.protocol.working import ROUNDING_RULES
from netheat._reports.validation.case_tables import STATUSES, every_case, some_of, wrong_answers
from netheat._reports.validation.record import Findings
from netheat._screening.sample import amount

_FROM_20 = Message("density at 20 °C")
_CONCLUSIONS = {
    "pass": Message("Conclusion: pass. Every case in the scope is answered rightly."),
    "fail": Message("Conclusion: fail. The calculator gives wrong answers."),
    "incomplete": Message(
        "Conclusion: incomplete. No answer is wrong, but some in the scope are missing."
    ),
}


def _formula_name(scope: str) -> Message:
    formula = FORMULAS[scope]
    return joined([METHOD_NAMES[formula.method], UNIT_NAMES[formula.unit]])


def _part_name(part: Part) -> Message:
    return joined([_formula_name(part.scope), *[_FROM_20] * part.converted])


def grade_blocks(grade: Grade) -> list[Block]:
    return [*_findings(grade), _conclusion(grade)]


def grade_record(grade: Grade) -> Findings:
    annex: list[Block] = []
    for part in grade.parts:
        title = Message("Every case: {formula}", formula=_part_name(part))
        annex += [Paragraph(title, "heading"), *every_case(part)]
    return Findings(_conclusion(grade), _findings(grade), annex)


def _findings(grade: Grade) -> list[Block]:
    statuses = ("right", "variant", "wrong", "missing")
    header = [Message("Method"), Message("Cases"), *(STATUSES[each] for each in statuses)]
    rows = [
        [_part_name(part), len(part.marks), *(len(part.having(x)) for x in statuses)]
        for part in grade.parts
    ]
    wrong = (
        block
        for part in grade.parts
        if part.having("wrong")
        for block in (Paragraph(_part_name(part), "strong"), *wrong_answers(part))
    )
    sections: dict[Message, Sequence[Block]] = {
        Message("Criterion"): [Paragraph(_criterion(grade))],
        Message("Scope"): [
            Grid(header, rows, [80, 20, 17, 20, 20, 20], "lrrrrr"),
            *map(Paragraph, untested(grade)),
        ],
        Message("Permitted variants in use"): [
            Paragraph(located(_part_name(part), variant_words(part, each)))
            for part in grade.parts
            for each in part.variants
        ],
        Message("Wrong answers"): list(wrong),
        Message("Missing answers"): list(map(Paragraph, _missing(grade))),
        Message("Samples that could not be graded"): list(map(Paragraph, some_of(grade.ungraded))),
        Message("Likely cause"): [
            Paragraph(located(_place(part, output), cause.words))
            for part in grade.parts
            for output, cause in part.causes
        ],
    }
    total = Message(
        "Right: {right}. Wrong: {wrong}. Unanswered: {unanswered}.",
        right=len(grade.having("right", "variant")),
        wrong=len(grade.having("wrong")),
        unanswered=len(grade.having("missing")),
    )
    blocks: list[Block] = []
    for title, section in sections.items():
        blocks += [Paragraph(title, "heading"), *section] if section else []
    return [*blocks, Paragraph(total, "heading")]


def _conclusion(grade: Grade) -> Block:
    unreached = _not_reached(grade) if grade.suite is None else ()
    return Paragraph(joined([_CONCLUSIONS[grade.conclusion], *unreached], " "), "strong")


def _not_reached(grade: Grade) -> Iterator[Message]:
    """A lab's own samples are few and alike, so passing on them says less than passing a suite."""
    cases = [mark.case for mark in grade.having("right", "variant", "wrong")]
    reached = {
        **{_formula_name(scope): any(x.scope == scope for x in cases) for scope in SCOPES},
        Message("aromatics by HPLC"): any(x.by_hplc for x in cases),
        Message("the sulfur correction"): any(x.exact_inputs[2] for x in cases),
        _FROM_20: any(x.converted for x in cases),
    }
    if names := [name for name, found in reached.items() if not found]:
        yield Message("These samples did not reach: {names}.", names=joined(names, "; "))


def _place(part: Part, output: str) -> Message:
    name = _part_name(part)
    return name if output == "net_heat" else located(name, OUTPUT_NAMES[output])


def _criterion(grade: Grade) -> Message:
    exact = Message(
        "Every case of suite {suite} for each formula attempted must be answered, and each answer "
        "must equal the result of exact arithmetic to its last place, with ties rounded {rule}.",
        suite=grade.suite,
        rule=ROUNDING_RULES[grade.criterion.rounding],
    )
    if grade.suite is None:
        exact = Message(
            "The answer for each of the laboratory's own samples must equal the result of exact "
            "arithmetic to its last place, with ties rounded {rule}.",
            rule=ROUNDING_RULES[grade.criterion.rounding],
        )
    strict = Message("The check is strict: no variant is permitted.")
    lenient = Message(
        "A permitted variant of the calculation is accepted if it is used in every case, "
        "and is then declared here."
    )
    return joined([exact, strict if grade.criterion.strict else lenient], " ")


def untested(grade: Grade) -> Iterator[Message]:
    """What the conclusion says nothing of."""
    parts = {part.scope: part for part in grade.parts if not part.converted}
    others = [_formula_name(scope) for scope in SCOPES if scope not in parts]
    if grade.suite is None:
        yield from _not_reached(grade)
        yield Message(
            "A few samples may miss a slip in the last digits of a coefficient, in a cell of "
            "table 1 or at a tie. The exported cases are made to catch those."
        )
    elif others := others + [_FROM_20] * _leaves_out_conversion(grade):
        yield Message("Not attempted, and not validated: {names}.", names=joined(others, "; "))
    if grade.criterion.no_hplc:
        yield Message(
            "The laboratory declares that it never uses aromatics by HPLC. "
            "Those cases are left out, and that use is not validated."
        )
    if names := _lacking(grade.parts, "sulfur_free"):
        yield Message(
            "The sulfur-free value is not validated for: {names}.", names=joined(names, "; ")
        )
    if names := _lacking([x for x in grade.parts if x.formula.standard == "d4529"], "volumetric"):
        yield Message(
            "The volumetric value, which ST RK ASTM D 4529 requires, is not validated "
            "for: {names}.",
            names=joined(names, "; "),
        )
    if grade.suite == 1:
        yield Message(
            "These are the cases of the first suite, which may miss a slip in the last digits of "
            "a coefficient. Export the cases again for a full check."
        )
        if "B" in parts:
            yield Message(
                "The first suite leaves {count} of the {total} cells of table 1 untested, and may "
                "miss a small error in the others.",
                count=len(unseen_cells(suite(1).values())),
                total=len(FORMULAS["B"].cells),
            )


def _leaves_out_conversion(grade: Grade) -> bool:
    offered = any(case.converted for case in suite(grade.suite).values())
    return offered and not any(part.converted for part in grade.parts)


def _lacking(parts: Sequence[Part], output: str) -> list[Message]:
    return [_part_name(part) for part in parts if output not in part.outputs]


def variant_words(part: Part, variant: VariantUsed) -> Message:
    labels = {**TEST_LABELS, "volatility": LABELS["volatility"]}
    names = [labels[x] if isinstance(x, str) else "{} / {}".format(*x) for x in variant.of]
    words, effects = VARIANTS[variant.code], [amount(variant.effect, part.formula.unit)]
    if "volumetric" in variant.effects:
        effects.append(amount(variant.effects["volumetric"], "MJ/dm3"))
    return Message(
        "{variant}. Largest effect on these cases: {effect}.",
        variant=Message("{name} ({label})", name=words, label=joined(names, "; "))
        if names
        else words,
        effect=joined(effects, "; "),
    )


def _missing(grade: Grade) -> Iterator[Message]:
    for part in grade.parts:
        for output in part.outputs:
            # A case with no net heat is named once.
            names = [
                mark.case.id
                for mark in part.marks
                if next((x for x in mark.values if mark.values[x].text is None), "") == output
            ]
            if names:
                yield located(_place(part, output), joined(some_of(names)))
    missing = grade.having("missing")
    if grade.suite and missing and all(mark.case.by_hplc for mark in missing):
        yield Question(
            "no-hplc",
            Message("All of them have aromatics by HPLC"),
            Setting("no_hplc", True, meaning=Message("if you never use that")),
        )
