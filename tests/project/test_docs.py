"""The examples in the README, the docs and the docstrings do what they show."""

import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess

import pytest

import allsat2
from harness import EXAMPLES, ROOT, SCRIPTS, code_blocks, needs_posix

PAGES = [
    ROOT / "README.md",
    ROOT / "conformance" / "README.md",
    *sorted((ROOT / "docs").glob("*.md")),
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def pages_with(language):
    pages = [page for page in PAGES if code_blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples", copy_function=shutil.copy)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(SCRIPTS), prepend=os.pathsep)


@pages_with("console")
@needs_posix
def test_commands(page):
    for example in re.split(r"^\$ ", "".join(code_blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        shown = subprocess.run(
            command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        ).stdout
        assert doctest.OutputChecker().check_output(expected, shown, FLAGS), (command, shown)


@pages_with("pycon")
def test_python(page):
    session = "\n".join(code_blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


def test_docstrings():
    names = [module.name for module in pkgutil.walk_packages(allsat2.__path__, "allsat2.")]
    modules = [importlib.import_module(name) for name in names if name != "allsat2.__main__"]
    # The drop-in's methods carry PySAT's docstrings, whose examples are not ours to test.
    modules.remove(allsat2.solvers)
    results = [doctest.testmod(module) for module in modules]
    assert sum(result.failed for result in results) == 0 < sum(r.attempted for r in results)


def test_the_plugin_shown_is_the_one_that_is_tested():
    page = ROOT / "docs" / "plugins.md"
    assert code_blocks(page, "toml")[0] == (EXAMPLES / "plugin" / "pyproject.toml").read_text(
        "utf-8"
    )
    assert code_blocks(page, "python")[0] == (
        EXAMPLES / "plugin" / "allsat2_truth_table.py"
    ).read_text("utf-8")


@pytest.mark.parametrize("page", ["algorithms.md", "development.md"])
def test_the_files_that_a_page_names_exist(page):
    names = re.findall(
        r"`([\w/]+(?:\.py|\.cpp|\.hpp|/))`", (ROOT / "docs" / page).read_text("utf-8")
    )
    folders = ["", "allsat2", "plugins/allsat2_plugins", "plugins/kernel"]
    folders.append("conformance/allsat2_conformance")
    assert len(names) > 20
    assert [name for name in names if not any((ROOT / f / name).exists() for f in folders)] == []


def test_links_lead_somewhere():
    links = [
        (page.parent / path if path else page, anchor)
        for page in PAGES
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", page.read_text("utf-8"))
    ]
    assert len(links) > len(PAGES)
    for target, anchor in links:
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"\W+", "-", heading.lower()) for heading in headings], target
