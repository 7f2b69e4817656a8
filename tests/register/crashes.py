"""A program that issues two reports again and again, and dies each time at another point.

It prints what each register then held. The documents are made once, so each death is cheap.
"""

import datetime
import json
import os
import resource
import shutil
import signal
import sys
import time
from functools import partial
from itertools import count
from pathlib import Path

from netheat._errors import NetheatError
from netheat._i18n import Translator
from netheat._jobs import register, verify
from netheat._jobs.calc import CalcRequest, calc
from netheat._jobs.register import recording
from netheat._jobs.report import ReportRequest
from netheat._reports.protocol.paperwork import Paperwork
from netheat._screening.options import choose_options
from netheat._store.register import database

OPTIONS = choose_options(Translator("en"))
SAMPLE = calc(CalcRequest({"aniline_point": "58.5", "density": "795.2"}, OPTIONS)).sample
FOLDER = Path("run")
REGISTER, MADE, SEALED = FOLDER / "register.sqlite", {}, recording.sealed


def sealed_once(wording, record, *rest):
    if (key := (record["number"], record["sample"])) not in MADE:
        MADE[key] = SEALED(wording, record, *rest)
    return MADE[key]


def issue_both():
    for name in "AB":
        paperwork = Paperwork(
            FOLDER / "out", "en", "pdf", date=datetime.date(2026, 3, 5), sample_name=name
        )
        register.issue(REGISTER, ReportRequest(OPTIONS, paperwork, typed=SAMPLE))


def before_statement(point):
    statements, run = count(), database.Database.run

    def dying(*arguments):
        if next(statements) == point:
            os.kill(os.getpid(), signal.SIGKILL)
        return run(*arguments)

    database.Database.run = dying


def with_disk_of(size, on_full):
    """By default the signal kills, in the midst of a write; ignored, it makes the write fail."""
    signal.signal(signal.SIGXFSZ, on_full)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def attempt(prepare=lambda: None, seconds=None):
    shutil.rmtree(FOLDER, ignore_errors=True)
    if not (child := os.fork()):
        try:
            prepare()
            issue_both()
            os._exit(0)
        except NetheatError as error:
            os._exit(2 if "disk" in str(error) else 3)
        finally:
            os._exit(4)
    if seconds is not None:
        time.sleep(seconds)
        os.kill(child, signal.SIGKILL)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    kept = register.listing(REGISTER).protocols
    documents = [register.document(REGISTER, each.id)[2] for each in kept]
    copies = [path.read_bytes() for path in FOLDER.glob("out/*.pdf")]
    whole = documents == [*MADE.values()][: len(kept)] and set(copies) <= set(documents)
    issue_both()
    numbers = [each.number for each in register.listing(REGISTER).protocols]
    sound = whole and numbers == ["1", "2"] and not verify.verify_all(REGISTER).status
    return {"status": status, "kept": len(kept), "sound": sound}


def main(how):
    recording.sealed = sealed_once
    issue_both()
    size, started = REGISTER.stat().st_size, time.monotonic()
    found = [attempt()]
    if how == "statements":
        points = count(0, 5)
        while len(found) == 1 or found[-1]["status"]:
            found.append(attempt(partial(before_statement, next(points))))
    elif how == "moments":
        whole = time.monotonic() - started
        found += [attempt(seconds=whole * step / 20) for step in range(20)]
    else:
        on_full = signal.SIG_IGN if how == "full" else signal.SIG_DFL
        for most in range(0, size + 9000, 9000):
            found.append(attempt(partial(with_disk_of, most, on_full)))
    print(json.dumps(found))


if __name__ == "__main__":
    main(sys.argv[1])
