"""Strangers in the race: by the clock for a count, and by their own steps for a diagram."""

import json
from types import SimpleNamespace

import pytest

import allsat2
import formulas
from allsat2 import AllSatWarning
from allsat2.plugin import PatternList, Problem, RowDiagram, _clock, bids, race
from harness import run

ENDLESS = formulas.random_3cnf(1, 300, 700)
PLUGIN = """
import contextlib, functools, time
import allsat2
from allsat2.plugin import Backend, hookimpl

class Engine:
    def count(self, problem):
        {count}

    def child(self, problem):
        return contextlib.nullcontext(functools.partial(int, "43"))

    def turns(self, problem):
        check = yield 1
        while True:
            check()
            time.sleep(0.01)

@hookimpl
def allsat2_backends():
    yield Backend(
        name="guest", description="", capabilities={{"count", "cnf", *{more}}}, load=Engine,
        suitability=lambda problem: {bid}, guarantee="probable",
    )
"""


@pytest.fixture
def count(plugin_env, cnf_file):
    def count(clauses, *flags, count="return 42", more=(), bid=20):
        env = plugin_env("guest", PLUGIN.format(count=count, more=more, bid=bid))
        return run("count", cnf_file(clauses), "--format=json", *flags, env=env)

    return count


@pytest.mark.parametrize(("more", "number"), [([], "42"), (["child"], "43")])
def test_a_low_bidder_wins_where_the_others_cannot(more, number, count):
    found = json.loads(count(ENDLESS, more=more).stdout)
    assert found == {"count": number, "backend": "guest", "guarantee": "probable"}


@pytest.mark.parametrize("bid", [20, 45])
def test_it_is_not_asked_where_the_count_is_easy(bid, count):
    found = json.loads(count([[1, 2, 3]], bid=bid).stdout)
    assert found == {"count": "7", "backend": "components", "guarantee": "exact"}


def test_a_high_bidder_that_gives_way_is_overtaken(count):
    found = json.loads(count([[1, 2, 3]], "--backend=guest+components", more=["turns"]).stdout)
    assert found == {"count": "7", "backend": "components", "guarantee": "exact"}


def test_an_impossible_count_wins_nothing(count):
    done = count(ENDLESS, "--option=without=d4,ganak", "--timeout=5", count="return -1")
    assert (done.returncode, done.stdout) == (3, "")
    assert "guest gave an impossible count for 300 variables; going on without it" in done.stderr


def test_turns_at_a_diagram_go_round_in_the_order_of_bids(add_backend):
    log = []

    def enter(name, turns, fails=False):
        class Engine:
            def turns(self, problem):
                for _ in range(turns):
                    log.append(name)
                    yield 1
                return self.compile(problem)

            def compile(self, problem):
                log.append(name.upper())
                return 1 / 0 if fails else RowDiagram([PatternList(["12"], None)], None)

        capabilities = {"compile", "turns", "cnf"}
        add_backend(name, None, capabilities, load=Engine)

    enter("a", 3)
    enter("b", 1, fails=True)
    enter("c", 2)
    problem = Problem(allsat2.Formula([[1]], 2), task="compile")
    with pytest.warns(AllSatWarning, match="b failed: .*; trying c, for which a seed"):
        answer = race(bids(problem, "a+b+c"))
    assert ("".join(log), answer.backend, answer.value.count()) == ("abcaBcaC", "c", 2)


@pytest.mark.parametrize("task", ["count", "compile"])
@pytest.mark.parametrize("width", [2, 3])
def test_a_bound_on_the_steps(task, width):
    def answer(clauses):
        return race(bids(Problem(allsat2.Formula(clauses), task=task, steps=10**6))).value

    assert answer([[-abs(x) for x in clause[:width]] for clause in ENDLESS]) is None
    easy = answer([range(1, width + 1)])
    assert (easy if task == "count" else easy.count()) == 2**width - 1


@pytest.mark.parametrize("task", ["count", "compile"])
def test_the_callers_own_method_comes_last(task, add_backend):
    def answer(clauses, name="auto"):
        problem = Problem(allsat2.Formula(clauses), task=task, steps=10**6)
        return race(bids(problem, name), last=lambda: "own")

    assert answer([[1, 2, 3]]).backend in ("components", "portfolio")
    assert answer(ENDLESS) == race([], last=lambda: "own") == ("own", "", "exact")
    add_backend("broken", capabilities={task, "steps", "cnf"})
    with pytest.warns(AllSatWarning, match="broken.*trying another method"):
        assert answer([[1, 2, 3]], "broken").value == "own"


@pytest.fixture
def enter(add_backend):
    def enter(name, bid, can, **functions):
        engine = type("Engine", (), {key: staticmethod(x) for key, x in functions.items()})
        add_backend(name, None, {*can, "cnf"}, load=engine, suitability=lambda problem: bid)

    return enter


@pytest.mark.parametrize("task", ["count", "compile"])
def test_a_share_of_0_passes_only_to_those_that_take_turns(task, enter):
    log = []

    def turns_of(name, result):
        def turns(problem):
            for _ in range(2):
                log.append(name)
                yield 0
            return result

        return turns

    result = 1 if task == "count" else RowDiagram([PatternList(["1"], None)], None)
    enter("first", 0, {task, "turns"}, turns=turns_of("first", None))
    enter("plain", 0, {task}, **{task: lambda problem: log.append("plain") or result})
    enter("second", 0, {task, "turns"}, turns=turns_of("second", None))
    problem = Problem(allsat2.Formula([[1]]), task=task)
    assert race(bids(problem, "first+second+plain")).backend == "plain"
    assert log == ["first", "second", "first", "second", "plain"]


def test_a_leader_may_give_up_in_the_race_by_the_clock(enter):
    def turns(problem):
        yield 1

    enter("quitter", 0, {"count", "turns"}, turns=turns)
    problem = Problem(allsat2.Formula([[1, 2, 3]]), task="count")
    with pytest.warns(AllSatWarning, match="quitter has given up; going on without it"):
        assert race(bids(problem, "quitter+components"))[:2] == (7, "components")


@pytest.mark.parametrize(("passes", "lister"), [(True, "guest"), (False, "blocking")])
def test_a_lister_may_stand_a_trial(passes, lister, enter):
    rows = ["122", "012", "001"]
    enter("guest", 90, {"rows", "trial"}, trial=lambda problem: passes, rows=lambda problem: rows)
    assert allsat2.solve([[1, 2, 3]]).header.backend == lister
    assert allsat2.solve([[1, 2, 3]], backend="guest").header.backend == "guest"


@pytest.mark.parametrize(
    ("lead", "done_in_a_second", "favourite"),
    [(1, 0, "keen"), (1, 0.001, "keen"), (1, 0.1, "leader"), (6, 0, "leader")],
)
def test_turns_favour_progress_and_else_who_asks(lead, done_in_a_second, favourite, monkeypatch):
    """On a clock of its own, with rivals that only note whether they may work."""
    seconds, working = dict.fromkeys(["leader", "keen", "modest"], 0.0), []

    def pass_time(*_):
        seconds[working[0] if working else "leader"] += 0.01

    def rival(name, share):
        bid = SimpleNamespace(backend=SimpleNamespace(name=name))
        turns = {"work": lambda: working.append(name), "pause": lambda: working.remove(name)}
        news = {"count": None, "failure": None, "resident_bytes": int}
        return SimpleNamespace(bid=bid, share=share, **turns, **news)

    monkeypatch.setattr(_clock, "time", SimpleNamespace(monotonic=lambda: sum(seconds.values())))
    leader = SimpleNamespace(backend=SimpleNamespace(name="leader"), problem=Problem(None))
    rivals = [rival("modest", 1), rival("keen", 20)]
    clock = _clock._Clock(leader, lead, rivals, SimpleNamespace(wait=pass_time))
    while sum(seconds.values()) < 12:
        clock.wait_for_the_leader(done_in_a_second * seconds["leader"])
        pass_time()
    assert seconds[favourite] > 7
    assert min(seconds.values()) > 0.2
