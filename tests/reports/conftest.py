from pathlib import Path

import pytest
from reports.documents import text_of


@pytest.fixture
def report(cli):
    def call(content, *args, name="out.pdf"):
        Path("in.csv").write_text(content, encoding="utf-8")
        outcome = cli("report", "in.csv", "-o", name, *args)
        outcome.text = text_of(name) if Path(name).is_file() else None
        return outcome

    return call
