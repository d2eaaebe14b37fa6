"""The rules of docs/development.md that import-linter cannot see."""

import ast
import re

import allsat2
from harness import ROOT

SOURCES = [
    path
    for top in ("allsat2", "_allsat2_tuning", "plugins", "conformance", "benchmarks")
    for path in (ROOT / top).rglob("*")
    if path.suffix in (".py", ".pyi", ".cpp", ".hpp")
]
KERNEL = ROOT / "plugins" / "kernel"
# Each folder of the kernel includes only itself and those before it.
KERNEL_LAYERS = [
    "support",
    "support/rows",
    "support/count",
    "diagram",
    "diagram/walks",
    "two_cnf/formula",
    "two_cnf/rows",
    "two_cnf/count",
    "two_cnf/extremes",
    "cnf/formula",
    "cnf/simplify",
    "cnf/split",
    "cnf/rows",
    "cnf/count",
    "cnf/sizes",
    "cnf/gates",
    "obdd",
    "bindings",
    "clauses",
]


def test_no_folder_has_over_twenty_files():
    folders = {path.parent for path in SOURCES}
    assert max(sum(child.is_file() for child in folder.iterdir()) for folder in folders) <= 20


def test_each_module_and_package_says_what_it_is():
    modules = [path for path in SOURCES if path.suffix == ".py"]
    assert [path for path in modules if not (path.parent / "__init__.py").exists()] == []
    assert [path for path in modules if not ast.get_docstring(ast.parse(path.read_bytes()))] == []


def test_the_core_names_no_backend():
    names = "|".join(map(re.escape, allsat2.backends()))
    quoted = re.compile(rf"""["'`]({names})["'`]|allsat2_plugins""")
    naming = [
        p.name for p in (ROOT / "allsat2").rglob("*.py") if quoted.search(p.read_text("utf-8"))
    ]
    # In the first and the last "d4" is a file format; in the second "extremes" is a capability.
    assert sorted(naming) == ["_compile.py", "_dispatch.py", "_hints.py"]


def test_the_kernels_includes_point_one_way():
    includes = {
        (path.parent.relative_to(KERNEL).as_posix(), included)
        for path in SOURCES
        if path.is_relative_to(KERNEL)
        for included in re.findall(r'#include "(.+)/', path.read_text("utf-8"))
    }
    assert {folder for folder, _ in includes} == set(KERNEL_LAYERS)
    rank = KERNEL_LAYERS.index
    assert [(folder, other) for folder, other in includes if rank(other) > rank(folder)] == []


def test_the_checkers_native_module_includes_only_its_own_files():
    files = list((ROOT / "conformance" / "native").resolve().rglob("*.?pp"))
    included = {
        (path.parent / name).resolve()
        for path in files
        for name in re.findall(r'#include "(.*)"', path.read_text("utf-8"))
    }
    assert included == {path for path in files if path.suffix == ".hpp"}
