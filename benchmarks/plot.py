"""One plot of the ratios in the report's tables."""

import re
from pathlib import Path

_LINES = {
    "count": "count of a 2-CNF\nagainst d4 or Ganak",
    "count-field": "count of real formulas\nagainst d4 or Ganak",
    "sample": "10,000 samples\nagainst d4 and ddnnife",
    "sample-features": "samples of feature models\nagainst d4 and ddnnife",
    "general-cnf": "rows of a general CNF\nagainst PySAT",
    "field": "rows of real formulas, whole processes\nagainst clasp",
    "drop-in": "drop-in enum_models\nagainst PySAT",
    "arrays": "models as arrays\nagainst clasp",
}


def draw_plot(report: Path, target: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams |= {"svg.hashsalt": "allsat2", "svg.fonttype": "none"}
    figure = Figure(figsize=(8, 4.7), layout="constrained")
    axes = figure.subplots()
    text = report.read_text()
    for line, name in enumerate(_LINES):
        table = text.partition(f"<!-- {name} -->\n")[2].partition("\n\n")[0]
        for bound, ratio in re.findall(r"\| (> )?([0-9][0-9.,]*) \|$", table, re.MULTILINE):
            axes.scatter(
                float(ratio.replace(",", "")),
                line,
                color="#1f5fa8",
                alpha=0.55,
                marker=">" if bound else "o",
            )
    axes.axvline(1, color="#c0392b", linewidth=1)
    axes.set_yticks(range(len(_LINES)), list(_LINES.values()), fontsize=9)
    axes.set(
        xscale="log",
        xlabel="times faster, on each instance; a triangle is a lower bound",
    )
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.invert_yaxis()
    axes.grid(axis="x", color="#dddddd")
    axes.set_axisbelow(True)
    figure.savefig(
        target, metadata={"Date": None, "Creator": None} if target.suffix == ".svg" else None
    )
