"""A program written against a release keeps working: names, arguments, flags and JSON fields are only added."""

import json

import pytest
import released

RELEASES = [json.loads(path.read_text()) for path in sorted(released.FROZEN.glob("interface-v*.json"))]


@pytest.mark.parametrize("release", RELEASES)
def test_every_public_name_takes_its_released_arguments(release):
    today = released.public_names()
    assert sorted(release["names"].keys() - today.keys()) == []
    for name, then in release["names"].items():
        if then is not None:
            now = today[name]
            positional = [row for row in then if row[1] != "KEYWORD_ONLY"]
            assert [row[:2] for row in now[: len(positional)]] == [row[:2] for row in positional], name
            defaults = {parameter: default for parameter, _, default in now}
            for parameter, _, default in then:
                assert default in (defaults.pop(parameter), "required"), (name, parameter)
            assert "required" not in defaults.values(), name


def promised(part, name):
    return {item for release in RELEASES for item in release[part].get(name, ())}


@pytest.mark.slow
@pytest.mark.parametrize("command", RELEASES[-1]["flags"])
def test_every_flag_is_still_taken(command):
    assert promised("flags", command) <= set(released.flags(command))


@pytest.mark.slow
@pytest.mark.parametrize("name", RELEASES[-1]["json"])
def test_every_json_field_keeps_its_place_and_its_type(name):
    assert sorted(promised("json", name) - set(released.json_fields(name))) == []
