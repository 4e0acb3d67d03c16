"""The certificates in `proofs/`: each is listed, is accepted by the checker, and regenerates byte for byte."""

import gzip
import re
import zlib

import pytest
from support import PROOFS, games, proof, proof_path, run_json

import pegproof
from pegproof.render.text import cases


def test_the_index_lists_every_certificate():
    listed = re.findall(r"\]\((\S+\.json(?:\.gz)?)\)", (PROOFS / "README.md").read_text())
    assert sorted(listed) == sorted(path.name for path in PROOFS.glob("*.json*"))
    assert set(listed) >= {proof_path(*case.values).name for case in games(1, 2, 3)}


@pytest.mark.parametrize(("game", "pegs", "objective"), games(1, 2, 3))
def test_a_certificate_regenerates_and_checks(tmp_path, game, pegs, objective):
    kept = proof_path(game, pegs, objective)
    out, jobs = tmp_path / kept.name, 3 if game == "mm" else 1
    result = run_json(
        "prove", game, "--pegs", pegs, "--objective", objective, "--out", out, "--no-check", "--jobs", jobs
    )
    assert result["verdict"] == "unchecked"
    if pegs == 3:
        assert gzip.decompress(out.read_bytes()) == gzip.decompress(kept.read_bytes())
    # zlib-ng packs the same text into other bytes.
    if pegs < 3 or "ng" not in zlib.ZLIB_RUNTIME_VERSION:
        assert out.read_bytes() == kept.read_bytes()
    assert kept.stat().st_size <= 5_000_000
    checked = run_json("check", kept)
    assert (checked["verdict"], checked["questions"]) == ("valid", proof(game, pegs, objective).questions)


@pytest.mark.parametrize("suffix", ["", "-worst", "-consistent", "-consistent-worst"])
@pytest.mark.parametrize("pegs", [2, 3])
@pytest.mark.parametrize("game", ["mm", "ab"])
def test_the_results_state_the_certified_theorems(game, pegs, suffix):
    assert_stated(f"{game}{pegs}{suffix}")


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in pegproof.names() if "4-consistent" in name])
def test_the_results_state_consistent_play_with_four_pegs(name):
    assert_stated(name)


def assert_stated(name):
    results, certificate = (PROOFS.parent / "docs/proofs/results.md").read_text(), pegproof.load(name)
    theorem = certificate.theorem[certificate.rules[0]]
    assert all(f"`{text}`" in results for text, _ in cases(theorem))
    assert f"n ≥ {theorem.threshold} |" in results
