"""The page's words for what the jobs say."""

from functools import cache

from netheat._i18n import Message, Translator, quoted
from netheat._methods.catalog import LABELS
from netheat._questions import Setting
from netheat._screening.limits import LIMIT_KEYS
from netheat._store.lab import UNCERTAINTY_KEYS

_FIELDS = {
    **LABELS,
    **{name: LIMIT_KEYS[name].label for name in ("minimum", "minimum_btu")},
    **{f"uncertainty.{name}": key.label for name, key in UNCERTAINTY_KEYS.items()},
    "uncertainty": Message("Uncertainty"),
    "density_at": Message("Temperature of a density that states none, °C"),
    "reported": Message("Reported net heat"),
}


class _OnThePage(Translator):
    """Calls a key of a file or a program by the label of its field."""

    def __call__(self, item: object) -> str:
        if not isinstance(item, Message):
            return super().__call__(item)
        item = item.at_door(self.spell)
        name = item.values.get("name")
        # Beside a cell's value stands the file's own heading.
        label = _FIELDS.get(name) if isinstance(name, str) and "value" not in item.values else None
        if label and item.values.get("label") == label:
            item = label
        elif label:
            item = Message(item.key, **item.values | {"name": quoted(self(label))})
        return super().__call__(item)


@cache
def translator(lang: str) -> Translator:
    """The page shows a question's settings as buttons, so its texts name only inputs."""

    def spell(setting: Setting) -> str | None:
        return translator(lang)(LABELS[setting.name]) if setting.name in LABELS else None

    return _OnThePage(lang, spell=spell)
