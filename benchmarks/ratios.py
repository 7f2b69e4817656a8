"""Prints each peer's median time as a multiple of netheat's, and draws the kernels' times."""

import json
import sys
from collections import defaultdict
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

TITLES = {"si": "D3338, SI", "inch-pound": "D3338, inch-pound", "A": "D4529 A", "B": "D4529 B"}


def main(results, picture):
    runs = defaultdict(lambda: defaultdict(list))
    for each in json.loads(Path(results).read_text())["benchmarks"]:
        if "note" in each["extra_info"]:
            print(each["extra_info"]["note"])
        else:
            runs[each["group"]][each["extra_info"]["peer"]] += each["stats"]["data"]
    times = {
        group: {peer: median(data) for peer, data in peers.items()} for group, peers in runs.items()
    }
    for group, peers in times.items():
        ratios = ", ".join(f"{peer} {time / peers['netheat']:.2f}" for peer, time in peers.items())
        print(f"{group}: {peers['netheat']:.3g} s; {ratios}")

    figure = Figure((11, 2.8), layout="constrained")
    for axes, (kernel, title) in zip(
        figure.subplots(1, 4, sharex=True), TITLES.items(), strict=True
    ):
        peers = dict(sorted(times[f"{kernel}, 10^7 rows"].items(), key=lambda item: -item[1]))
        colours = ["#35689a" if peer == "netheat" else "#b8c0c8" for peer in peers]
        axes.bar_label(
            axes.barh(list(peers), [time * 100 for time in peers.values()], color=colours),
            fmt=" %.1f",
        )
        axes.set(title=title, xlabel="ns a row, at 10 million rows")
        axes.margins(x=0.2)
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    main(*sys.argv[1:])
