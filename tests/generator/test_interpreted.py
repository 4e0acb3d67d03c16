"""Small games run uncompiled, and give what the compiled code gives."""

import os

import pytest
from support import games, proof_path, run

import pegproof


@pytest.mark.parametrize("command", ["prove", "generate"])
def test_a_first_run_of_two_pegs_compiles_nothing(tmp_path, command):
    done = run(command, "mm", "--pegs", 2, env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)})
    assert done.returncode == 0
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2))
def test_compiled_code_writes_the_same_certificate(tmp_path, monkeypatch, game, pegs, objective):
    pegproof.prove(game, pegs, objective=objective, out=tmp_path / "interpreted.json", check=False)
    monkeypatch.setattr("grammar.arrays.interpreted._interpreted", lambda function: function)
    pegproof.prove(game, pegs, objective=objective, out=tmp_path / "compiled.json", check=False)
    shipped = proof_path(game, pegs, objective).read_bytes()
    assert (tmp_path / "interpreted.json").read_bytes() == (tmp_path / "compiled.json").read_bytes() == shipped
