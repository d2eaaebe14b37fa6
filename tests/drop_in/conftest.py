import pytest

from allsat2.solvers import _enumeration, _pace, _stretch, _subclasses, _tracker


@pytest.fixture
def stretches(monkeypatch):
    """Every stretch that is started, in order."""
    started = []
    start = _stretch.Stretch.__init__

    def noting(self, *arguments):
        started.append(self)
        start(self, *arguments)

    monkeypatch.setattr(_stretch.Stretch, "__init__", noting)
    monkeypatch.setattr(_pace._Imports, "unpaid", 0)
    return started


@pytest.fixture
def eager(stretches, monkeypatch):
    """Loops are taken over after two models, and never given back."""
    for module in (_enumeration, _subclasses, _tracker):
        monkeypatch.setattr(module, "FIRST_LOOK", 1)
    monkeypatch.setattr(_pace.Pace, "is_time", lambda *arguments: True)
    monkeypatch.setattr(_pace.Pace, "allowance", lambda self: _pace.Allowance(1 << 62, 0))
    return stretches
