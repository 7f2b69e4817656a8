"""A table of samples and a view of their results, for SQLite and for PostgreSQL."""

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from netheat._conformance.kit import formulas
from netheat._i18n import Message, Translator, joined
from netheat._methods import table
from netheat._methods.catalog import FORMS, GLOSSARY, LABELS, POINTS, UNITS
from netheat._methods.constants import (
    API_SCALE,
    FORMULAS,
    POSSIBLE,
    WATER_AT_60F,
    Range,
)
from netheat._methods.density import PASSES
from netheat._methods.flags import Flag, flag_names
from netheat._version import __version__

_KINDS = ("si", "inch-pound", "A", "B")
_WIDTH = 100
_SUM_OF_POINTS = " + ".join(f"coalesce({name}, {name}_f)" for name in POINTS)


@dataclass(frozen=True)
class Engine:
    title: str
    key: str
    number: str  # the type of an input
    precise: str  # an input as it enters the arithmetic
    nudge: str
    lateral: bool  # each sample is a subquery, so that asking for one computes only that one

    def cases(self, *pairs: tuple[str, str], otherwise: str = "") -> str:
        lines = [f"when {condition} then {value}" for condition, value in pairs]
        lines += [f"else {otherwise}"] * bool(otherwise)
        short = f"case {' '.join(lines)} end"
        if len(short) < 90 and "\n" not in short:
            return short
        return "case\n" + _indented("\n".join(lines)) + "\nend"

    def all_of(self, *conditions: str) -> str:
        return " and ".join(conditions)

    def any_of(self, *conditions: str) -> str:
        lines = [conditions[0]]
        for each in conditions[1:]:
            fits = len(lines[-1]) + len(each) < 84
            lines[-1:] = [f"{lines[-1]} or {each}"] if fits else [lines[-1], f"  or {each}"]
        return "(" + "\n".join(lines) + ")"

    def outside(self, value: str, limits: Range) -> str:
        return f"{value} not between {limits.low} and {limits.high}"

    def half_up(self, value: str, places: int) -> str:
        if self.number == "numeric":
            return f"round({value} + {self.nudge}, {places})"
        scale = 10**places
        if places:
            return f"round(({value}) * {scale} + {self.nudge}) / {scale}"
        return f"round({value} + {self.nudge})"


ENGINES = {
    "sqlite.sql": Engine("SQLite 3.35+", "id", "real", "{}", formulas.NUDGE, lateral=False),
    "postgresql.sql": Engine(
        "PostgreSQL 12+", "id text", "numeric", "round({}, 30)", "1e-24", lateral=True
    ),
}
Column = tuple[str, str, Message | None]  # its name, its expression, and where it comes from


def _indented(text: str) -> str:
    return textwrap.indent(text, "  ")


def _given(*names: str) -> str:
    return f"coalesce({', '.join(names)}) is not null" if names[1:] else f"{names[0]} is not null"


def _by_kind(engine: Engine, values: dict[str, str], otherwise: str = "") -> str:
    return engine.cases(*((f"kind = '{k}'", v) for k, v in values.items()), otherwise=otherwise)


def _route(engine: Engine) -> list[Column]:
    """As `screen` chooses: D3338 where its inputs are, and Btu/lb for API gravity with °F."""
    impossible = [engine.outside(name, POSSIBLE[name]) for name in GLOSSARY]
    impossible.append("method not in ('d3338', 'd4529', 'd4529-b')")
    return [
        (
            "impossible",
            f"coalesce({engine.any_of(*impossible)}, false)",
            Message("No fuel has such a value; a text is no value either"),
        ),
        (
            "by_points",
            f"({_SUM_OF_POINTS} is not null\n  or coalesce(volatility, volatility_f) is null)",
            Message("Three temperatures, or else a boiling point"),
        ),
    ]


def _kind(engine: Engine) -> list[Column]:
    in_fahrenheit = engine.cases(("by_points", "t10_f + t50_f + t90_f"), otherwise="volatility_f")
    no_points = f"by_points and {_SUM_OF_POINTS} is null"
    lacking = engine.any_of("coalesce(aromatics, aromatics_hplc) is null", no_points)
    kind = engine.cases(
        ("method = 'd4529-b'", "'B'"),
        ("method = 'd4529'", "'A'"),
        (f"method is null and {_given(*FORMS['aniline_point'])}\n  and {lacking}", "'A'"),
        (
            f"density is null and {_given('api_gravity')}\n  and {_given(in_fahrenheit)}",
            "'inch-pound'",
        ),
        otherwise="'si'",
    )
    water, (span, shift) = WATER_AT_60F, API_SCALE
    observed = {
        "density": ("density", "15"),
        "density_20": ("density_20", "20"),
        "density_60f": ("density_60f", "(60 - 32) / 1.8"),
        "relative_density": (f"relative_density * {water}", "(60 - 32) / 1.8"),
        "api_gravity": (f"{water} * {span} / (api_gravity + {shift})", "(60 - 32) / 1.8"),
        "density_observed": ("density_observed", "density_temperature"),
    }
    densities = ", ".join(each for each, _ in observed.values()).replace(
        f", {water}", f",\n  {water}"
    )
    return [
        (
            "kind",
            kind,
            Message("D3338 where its inputs are; in Btu/lb for API gravity with °F (D3338 §1.3)"),
        ),
        (
            "observed",
            engine.cases(("not impossible", f"coalesce({densities})")),
            Message("The density as it was measured, and its temperature"),
        ),
        (
            "observed_at",
            engine.cases(*((_given(name), at) for name, (_, at) in observed.items())),
            None,
        ),
    ]


def _point(engine: Engine) -> list[Column]:
    def celsius(name: str) -> str:
        fahrenheit = engine.precise.format(f"{name}_f")
        return f"coalesce({engine.precise.format(name)}, ({fahrenheit} - 32) * 5 / 9)"

    def temperature(name: str) -> str:
        return _by_kind(engine, {"inch-pound": engine.precise.format(f"{name}_f")}, celsius(name))

    x = f"(observed_at - 15) * {formulas.expansion(engine, 'd')}"
    step = f"(select {formulas.nearer_15('observed', 'x')}\n  from (select {x} as x) as e)"
    start = "observed" if engine.number == "real" else "observed::float8"
    last = "d" if engine.number == "real" else "d::numeric"
    passes = (
        f"(with recursive pass(n, d) as (\n  select 0, {start}\n  union all\n"
        + _indented(f"select n + 1, {step}\nfrom pass where n < {PASSES})")
        + f"\nselect {engine.half_up(last, 1)} from pass where n = {PASSES})"
    )
    aromatics = f"coalesce(aromatics, {formulas.by_hplc(engine.precise.format('aromatics_hplc'))})"
    return [
        (
            "a",
            engine.cases(("kind in ('A', 'B')", celsius("aniline_point")), otherwise=aromatics),
            Message("The aniline point, or aromatics; by HPLC they take a factor (D3338 §6.1.2)"),
        ),
        (
            "d",
            engine.precise.format(
                engine.cases(
                    ("kind = 'inch-pound'", "api_gravity"),
                    ("observed_at = 15", "observed"),
                    otherwise=passes,
                )
            ),
            Message(
                "Density at 15 °C, to 0.1 kg/m³, by table 54B of ASTM D1250: no part of either "
                "method"
            ),
        ),
        *(
            (name, temperature(form), None)
            for name, form in (("ta", "t10"), ("tb", "t50"), ("tc", "t90"), ("tv", "volatility"))
        ),
        ("s", "coalesce(sulfur, 0)", Message("Without sulfur the result is the sulfur-free one")),
    ]


def _checked(engine: Engine) -> list[Column]:
    table_edges = formulas.warnings(engine, FORMULAS["B"], ("a", "d"), "s")[Flag.OUTSIDE_TABLE]
    needs_points = "kind in ('si', 'inch-pound') and by_points"
    fault = engine.cases(
        (
            engine.any_of(
                "impossible",
                f"{needs_points} and (ta > tb or tb > tc)",
                f"kind <> 'inch-pound' and {engine.outside('d', POSSIBLE['density'])}",
            ),
            f"'{flag_names(Flag.IMPOSSIBLE_INPUT)}'",
        ),
        (
            f"a + d is null or {needs_points} and ta + tb + tc is null",
            f"'{flag_names(Flag.MISSING_INPUT)}'",
        ),
        (f"kind = 'B' and {table_edges}", f"'{flag_names(Flag.OUTSIDE_TABLE)}'"),
    )
    mean = engine.cases(("by_points", formulas.mean(["ta", "tb", "tc"])), otherwise="tv")
    return [
        ("t", mean, Message("The mean temperature, unrounded (D3338 §6.3)")),
        ("fault", fault, Message("Why there is no result")),
    ]


def _unrounded(engine: Engine) -> list[Column]:
    step = table.STEP
    weights = f"(1 - abs(d - c.density) / {step}) * (1 - abs(a - c.aniline_point) / {step})"
    qp = {
        kind: _wrapped(formulas.sulfur_free(FORMULAS[kind], "a", "d", "t")) for kind in _KINDS[:3]
    }
    qp["B"] = (
        f"(select sum(c.net_heat * {weights})\n  from netheat_table_1 as c\n"
        f"  where c.density > d - {step} and c.density < d + {step}\n"
        f"    and abs(a - c.aniline_point) < {step})"
    )
    pairs = ((f"kind = '{kind}'", f"\n  {each}") for kind, each in qp.items())
    return [
        (
            "qp",
            engine.cases(("fault is not null", "null"), *pairs),
            Message(
                "Without sulfur: D3338 formulas (2) and (1); D4529 formula (1), and table 1 "
                "by §6.1.2"
            ),
        )
    ]


def _wrapped(expression: str) -> str:
    terms = expression.replace(" ", "\0").replace("\0+", " +").replace("\0-", " -")
    return "\n  ".join(textwrap.wrap(terms, 80, break_on_hyphens=False)).replace("\0", " ")


def _rounded(engine: Engine) -> list[Column]:
    value = _by_kind(engine, {"inch-pound": engine.half_up("qp", 0)}, engine.half_up("qp", 3))
    return [("sulfur_free", value, Message("Half up (D3338 §7.1.1, §7.2.1; D4529 §7.1)"))]


def _corrected(engine: Engine) -> list[Column]:
    def net_heat(kind: str, qp: str) -> str:
        return engine.half_up(formulas.corrected(FORMULAS[kind], qp, "s"), FORMULAS[kind].places)

    by_d3338 = {kind: net_heat(kind, "sulfur_free") for kind in _KINDS[:2]}
    volumetric = engine.half_up(formulas.volumetric("qp", "d"), 3)
    return [
        (
            "net_heat",
            _by_kind(engine, by_d3338, net_heat("A", "qp")),
            Message(
                "Sulfur: D3338 formula (3), on the rounded value; D4529 formula (2), on the other"
            ),
        ),
        (
            "volumetric",
            engine.cases(("kind in ('A', 'B')", volumetric)),
            Message("D4529 formula (3), MJ/dm³"),
        ),
    ]


def _results(engine: Engine) -> list[Column]:
    raised: dict[Flag, dict[str, str]] = {}
    for kind in _KINDS:
        formula = FORMULAS[kind]
        found = formulas.warnings(engine, formula, ("a", "d", "t"), "s")
        if formula.precision_range:
            found[Flag.PRECISION_UNDEFINED] = engine.outside("net_heat", formula.precision_range)
        for flag in found.keys() - {Flag.OUTSIDE_TABLE}:
            raised.setdefault(flag, {})[kind] = found[flag]
    conditions = {
        flag: "\n  or ".join(f"kind = '{kind}' and {each}" for kind, each in kinds.items())
        for flag, kinds in raised.items()
    } | {Flag.SULFUR_UNKNOWN: "sulfur is null"}
    words = [
        f"case when {conditions[flag]} then ' {flag_names(flag)}' else '' end"
        for flag in sorted(conditions)
    ]
    flags = "coalesce(fault, nullif(trim(\n" + _indented(" ||\n".join(words)) + "), ''))"
    names = {kind: f"'{FORMULAS[kind].method}'" for kind in _KINDS[2:]}
    unit = engine.cases(
        ("fault is not null", "null"),
        ("kind = 'inch-pound'", f"'{FORMULAS['inch-pound'].unit}'"),
        otherwise=f"'{FORMULAS['si'].unit}'",
    )
    return [
        ("method", _by_kind(engine, names, "'d3338'"), None),
        *((name, name, None) for name in ("net_heat", "sulfur_free")),
        ("flags", flags, Message("The ranges of D3338 §1.1 and §5.1, and of table 1 of D4529")),
        ("volumetric", "volumetric", None),
        ("unit", unit, None),
    ]


def _comment(message: Message, translate: Translator) -> str:
    return textwrap.indent(textwrap.fill(translate(message), _WIDTH - 8), "-- ")


def _select(lead: str, columns: Iterable[Column], source: str, translate: Translator) -> str:
    lines = [
        (_comment(why, translate) + "\n" if why else "")
        + (value if value == name else f"{value} as {name}")
        for name, value, why in columns
    ]
    return f"select {lead}\n" + _indented(",\n".join(lines)) + (source and f"\nfrom {source}")


def _view(engine: Engine, translate: Translator) -> str:
    steps = (_route, _kind, _point, _checked, _unrounded, _rounded, _corrected)
    source, lead, parts = "netheat_samples", "*,", []
    if engine.lateral:
        source, lead = "", "sample.*,"
    for step in steps:
        name = step.__name__.strip("_")
        select = _select(lead, step(engine), source, translate)
        parts.append(f"{name} as materialized (\n{_indented(select)})")
        source, lead = name, "*,"
    last = _select("" if engine.lateral else "id,", _results(engine), source, translate)
    query = "with " + ",\n".join(parts) + f"\n{last}"
    if engine.lateral:
        each = f"lateral (\n{query}) as result"
        query = f"select sample.id, result.* from netheat_samples as sample, {each}"
    return f"create view netheat_results as\n{query};"


def _tables(engine: Engine, translate: Translator) -> Iterator[str]:
    about = {name: joined([LABELS[name], UNITS[name]]) for name in GLOSSARY}
    rows = [f"{f'{name} {engine.number},':30}-- {translate(about[name])}" for name in GLOSSARY]
    choice = translate(Message("d3338, d4529 or d4529-b; if null, it follows from the inputs"))
    yield "create table netheat_samples (\n{}\n);".format(
        _indented("\n".join([f"{engine.key},", *rows, f"{'method text':30}-- {choice}"]))
    )
    cells = (
        ", ".join(
            f"({row}, {column}, {table.CELLS[row, column]})" for column in table.ANILINE_POINTS
        )
        for row in table.DENSITIES
    )
    yield (
        _comment(Message("Table 1 of D4529 as ST RK prints it, misprints included"), translate)
        + f"\ncreate table netheat_table_1 (\n  density {engine.number}, "
        f"aniline_point {engine.number}, net_heat {engine.number}, "
        "primary key (density, aniline_point));\ninsert into netheat_table_1 values\n"
        + _indented(",\n".join(cells))
        + ";"
    )


def script(engine: Engine, translate: Translator) -> str:
    title = Message(
        "Net heat of combustion by ASTM D3338 (GOST 34194) and ASTM D4529 (GOST 34240), for "
        "{engine}. Written by netheat {version}. Put samples into netheat_samples, with null for "
        "what was not measured, and read netheat_results. The term {nudge} in each rounding lifts "
        "a tie that the arithmetic left just below the half.",
        engine=engine.title,
        version=__version__,
        nudge=engine.nudge,
    )
    parts = [_comment(title, translate), *_tables(engine, translate), _view(engine, translate)]
    return "\n".join(line.rstrip() for line in "\n\n".join(parts).splitlines()) + "\n"
