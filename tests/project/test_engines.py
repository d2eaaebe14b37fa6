"""Which engines an install asks for, platform by platform."""

import runpy
import sys

import pytest
from packaging.requirements import Requirement

from harness import ROOT

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
(SETTINGS,) = PROJECT["tool"]["dynamic-metadata"]
Engines = runpy.run_path(str(ROOT / "build_support" / "engines.py"))["Engines"]
USUAL = "clingo ddnnife pycryptosat"


def metadata(state):
    provider = Engines()
    provider.build_state(state)
    return provider.dynamic_metadata(SETTINGS, PROJECT["project"])


@pytest.mark.parametrize(
    ("tag", "system", "by_default", "for_tests"),
    [
        ("cp311-manylinux_2_34_x86_64", "linux x86_64", "d4solver pyganak", f"{USUAL} dd"),
        ("cp313-manylinux_2_100_aarch64", "linux aarch64", "pyganak", USUAL),
        ("cp310-manylinux_2_28_x86_64", "linux x86_64", "d4solver", "clingo dd"),
        ("cp312-manylinux_2_33_aarch64", "linux aarch64", "", "clingo"),
        ("cp312-musllinux_1_2_x86_64", "linux x86_64", "", ""),
        ("cp313t-manylinux_2_39_x86_64", "linux x86_64", "", ""),
        ("cp314-manylinux_2_39_x86_64", "linux x86_64", "", "clingo ddnnife"),
        ("cp312-win_amd64", "win32 AMD64", "d4solver", USUAL),
        ("cp312-win_arm64", "win32 ARM64", "", ""),
        ("cp312-macosx_13_0_x86_64", "darwin x86_64", "", USUAL),
        ("cp312-macosx_14_0_arm64", "darwin arm64", "pyganak", USUAL),
    ],
)
def test_only_engines_with_a_wheel_are_asked_for(tag, system, by_default, for_tests, monkeypatch):
    python = tag.partition("-")[0].removesuffix("t")
    monkeypatch.setenv("SKBUILD_WHEEL_TAGS", f"{python}-{tag}")
    markers = dict(zip(["sys_platform", "platform_machine"], system.split(), strict=True))
    markers |= {"python_version": f"3.{python[3:]}", "platform_python_implementation": "CPython"}

    def names(requirements):
        parsed = map(Requirement, requirements)
        return {one.name for one in parsed if one.marker.evaluate(markers)}

    found = metadata("wheel")
    assert names(found["dependencies"]) == set(by_default.split())
    assert names(found["optional-dependencies"].get("test", [])) == set(for_tests.split())


def test_an_sdist_leaves_the_engines_open():
    assert metadata("sdist") == {"dependencies": [], "optional-dependencies": {}}
    assert Engines().dynamic_wheel(SETTINGS) == dict.fromkeys(PROJECT["project"]["dynamic"], True)
