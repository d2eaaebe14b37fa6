"""One plot of the ratios in the data file."""

from pathlib import Path

from benchmarks.report import PLOTTED
from benchmarks.results import Results

_NOT_RUN = (
    "Not run: TabularAllSAT, HALL, Dualiza, CUDD, Toda's solvers, SharpSAT-TD, SPUR, KUS, UniGen"
)


def draw_plot(results: Results, target: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    matplotlib.rcParams |= {"svg.hashsalt": "allsat2", "svg.fonttype": "none"}
    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.subplots()
    for line, race in enumerate(PLOTTED):
        for ratio in race.ratios(results):
            if ratio.has_ours_finished or ratio.has_peer_finished:
                colour = "#c0392b" if ratio.is_a_loss else "#1f5fa8"
                marker = "o" if ratio.is_exact else ">" if ratio.has_ours_finished else "<"
                axes.scatter(ratio.value, line, color=colour, alpha=0.55, marker=marker)
    axes.axvline(1, color="#c0392b", linewidth=1)
    labels = [f"{race.task}\nagainst {race.peer}".replace("`", "") for race in PLOTTED]
    axes.set_yticks(range(len(labels)), labels, fontsize=9)
    figure.supxlabel(_NOT_RUN, fontsize=8, color="#555555")
    axes.set(
        xscale="log",
        xlabel="times faster; a dot is a case, and a triangle one that only one side finished",
    )
    axes.xaxis.set_major_formatter("{x:,g}")
    axes.invert_yaxis()
    axes.grid(axis="x", color="#dddddd")
    axes.set_axisbelow(True)
    figure.savefig(
        target, metadata={"Date": None, "Creator": None} if target.suffix == ".svg" else None
    )
