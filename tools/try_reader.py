"""Tries the reader on generated files: try_reader.py FIRST_SEED COUNT [STEP].

Files that are misread, or asked about needlessly, are kept.
Every tenth seed gives a whole document.
"""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

FAULTS = ("needless", "misread")


def main(first, count, step=1):
    from lab_files import trial

    folder, counts = Path("build/lab-files"), Counter()
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(first, first + count * step, step):
        verdict, why, layout = trial(seed, folder)
        counts[verdict] += 1
        if verdict in FAULTS:
            print(verdict, seed, layout, " ".join(why.split())[:300], sep="\t")
        for path in folder.glob(f"{seed}.*") if verdict not in FAULTS else ():
            path.unlink()
    print(", ".join(f"{counts[name]} {name}" for name in ("read", "asked", *FAULTS)))
    return any(counts[name] for name in FAULTS)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
