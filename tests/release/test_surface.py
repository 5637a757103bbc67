"""A program written against a release keeps working: all that surface.json records is still there."""

import gzip
import json
from pathlib import Path

import pytest
from release import surface

import fuseframe
from fuseframe import extension

RELEASED = json.loads((Path(__file__).parent / "surface.json").read_text())
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def missing(released, now):
    """Both give names, joined by spaces, for each place."""
    return [
        f"{place}: {name}"
        for place, names in released.items()
        for name in names.split()
        if name not in now.get(place, "").split()
    ]


def test_the_released_names_are_exported():
    assert set(RELEASED["names"]) <= set(fuseframe.__all__)
    assert set(RELEASED["extension"]) <= set(extension.__all__)
    assert issubclass(fuseframe.InputError, fuseframe.FuseframeError)


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_a_released_call_means_the_same(name):
    then, arguments = RELEASED["arguments"][name], surface.callables()[name]
    now = [" ".join(filter(None, each)) for each in arguments]
    by_position = [each for each in then if "KEYWORD_ONLY" not in each]
    assert now[: len(by_position)] == by_position
    assert set(then) <= set(now)
    added = [each for each, written in zip(arguments, now, strict=True) if written not in then]
    assert [name for name, kind, default in added if default is None and kind not in VARIADIC] == []


def test_the_released_commands_take_their_flags():
    now = {name: " ".join(words) for name, words in surface.commands().items()}
    assert missing(RELEASED["commands"], now) == []


def test_the_classes_of_an_extension_keep_their_attributes():
    now = {name: " ".join(names) for name, names in surface.extension_classes().items()}
    assert missing(RELEASED["extension"], now) == []


def test_results_keep_their_attributes_table_columns_and_json_keys(tmp_path, without_charts):
    (tmp_path / "run").mkdir()  # a run whose OpenSees results are stored, which saves most of a minute
    (tmp_path / "run" / "run.sqlite").write_bytes(
        gzip.decompress((surface.PROBLEM.parent / "run.sqlite.gz").read_bytes())
    )
    now = surface.result_surface(tmp_path)
    lost = {
        f"{kind} of {name}": missing(released, now[kind][name])
        for kind in ("attributes", "json_keys")
        for name, released in RELEASED[kind].items()
    }
    assert {place: names for place, names in lost.items() if names} == {}
