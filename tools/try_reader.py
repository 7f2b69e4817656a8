"""Tries the reader on generated files: try_reader.py FIRST_SEED COUNT. Misread files are kept."""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))


def main(first, count):
    from lab_files import trial

    folder, counts = Path("build/lab-files"), Counter()
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(first, first + count):
        verdict, why, layout = trial(seed, folder)
        counts[verdict] += 1
        if verdict != "read":
            print(verdict, seed, layout, " ".join(why.split())[:300], sep="\t")
        for path in folder.glob(f"{seed}.*") if verdict != "misread" else ():
            path.unlink()
    print(", ".join(f"{counts[name]} {name}" for name in ("read", "asked", "misread")))
    return counts["misread"] > 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
