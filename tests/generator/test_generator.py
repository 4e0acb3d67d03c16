"""The generator against the paper's listings, and its fast paths against plain ones."""

import json
import os
import random
import re
import shutil
import subprocess
from itertools import permutations, product

import numpy as np
import pytest
from support import COMMAND, DATA, proof, run, run_json, without_compile_notice

import pegproof
from generator.equations.explorer import Explorer, set_code
from generator.equations.listing import listed
from generator.equations.notation import answer_text, label
from generator.equations.splitting import NOTHING
from generator.expected_case import Search
from generator.rules.game import Game
from generator.rules.isomorphism import canonical_key
from generator.rules.patterns import STAR, Pattern, split, tuple_text
from generator.rules.questions import distinct_questions
from generator.worst_case.fixed import WorstCase
from grammar.parser import parse
from grammar.printer import system_text
from pegproof.progress import silent

LISTINGS = json.loads((DATA / "listings.json").read_text())
SMALL = [("mm", 1), ("mm", 2), ("ab", 2)]


@pytest.mark.parametrize(
    ("game", "pegs", "patterns", "equations"),
    [
        ("mm", 1, 1, 1),
        ("ab", 1, 1, 1),
        ("mm", 2, 6, 47),
        ("ab", 2, 3, 17),
        pytest.param("mm", 3, 13_388, 9_096_599, marks=pytest.mark.slow),
        pytest.param("ab", 3, 7_496, 4_188_421, marks=pytest.mark.slow),
    ],
)
def test_counts_are_the_papers(game, pegs, patterns, equations):
    assert run_json("generate", game, "--pegs", pegs, "--count") == {"patterns": patterns, "equations": equations}


@pytest.mark.parametrize(("name", "pegs"), SMALL)
def test_listings_match_label_by_label(name, pegs):
    game = Game(name, pegs)
    explorer = Explorer(game, "expected", 1, 100, silent)
    found = [
        {
            "index": entry.state,
            "pattern": entry.pattern.indexed_text(),
            "equations": [
                {
                    "label": label(game, entry.state, i + 1),
                    "equation": f"A{entry.state}(n) = {entry.rights[i]}",
                    "question": tuple_text(question),
                    "answers": {
                        answer_text(answer): part.indexed_text(entry.guards[i])
                        for answer, part in split(game, entry.pattern, question).items()
                    },
                }
                for i, question in enumerate(entry.questions)
            ],
        }
        for entry in listed(explorer, explorer.explore())
    ]
    assert found == LISTINGS[f"{name}{pegs}"]


@pytest.mark.parametrize(("game", "pegs"), SMALL)
def test_rec_text_has_the_papers_lines_and_round_trips(game, pegs):
    text = run("generate", game, "--pegs", pegs).stdout
    expected = [
        (e["label"], e["equation"], e["question"]) for s in LISTINGS[f"{game}{pegs}"] for e in s["equations"]
    ]
    assert re.findall(r"^\[(\S+)\] (.*)  for n >= \d+  ask (\S+)$", text, re.MULTILINE) == expected
    assert parse(system_text(parse(text))) == parse(text)
    assert run_json("generate", game, "--pegs", pegs) == {"text": text}


@pytest.mark.parametrize(("index", "game", "pegs"), [(i, *game) for i, game in enumerate(SMALL)])
def test_latex_is_the_papers_listing(index, game, pegs):
    papers = (DATA / "listings.tex").read_text().split("\n", 1)[1].split("\n\n")[index].split()
    ours = "".join(pegproof.generate(game, pegs, format="latex"))
    assert ours[ours.index(r"\begin{itemize}") : ours.index(r"\end{document}")].split() == papers


@pytest.mark.skipif(not shutil.which("pdflatex") and not os.environ.get("CI"), reason="needs pdflatex")
@pytest.mark.parametrize("arguments", [("mm", 2, "expected"), ("ab", 2, "worst")])
def test_latex_compiles(tmp_path, arguments):
    game, pegs, objective = arguments
    run(
        "generate", game, "--pegs", pegs, "--objective", objective, "--format", "latex", "--out", tmp_path / "a.tex"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert (tmp_path / "a.pdf").stat().st_size > 10_000


def same_as_proved(result, certificate):
    assert result.verdict == "proved"
    for name, formula in result.formulas.items():
        assert formula.shortest() == certificate.formula(int(name[1:]), "additional").shortest(), name
    return len(result.formulas)


@pytest.mark.parametrize(("game", "pegs", "objective"), list(product(["mm", "ab"], [1, 2], ["expected", "worst"])))
@pytest.mark.slow
def test_solving_the_generated_file_gives_the_proved_functions(tmp_path, game, pegs, objective):
    run("generate", game, "--pegs", pegs, "--objective", objective, "--out", tmp_path / "f.rec")
    certificate = proof(game, pegs, objective)
    assert same_as_proved(pegproof.solve(tmp_path / "f.rec"), certificate) == certificate.states


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "objective", "state"),
    [
        ("mm", "expected", 2),
        ("mm", "expected", 9000),
        ("mm", "worst", 2),
        ("ab", "expected", 5),
        ("ab", "worst", 5),
    ],
)
def test_solving_a_three_peg_subsystem_gives_the_proved_functions(tmp_path, game, objective, state):
    run("generate", game, "--pegs", 3, "--objective", objective, "--state", state, "--out", tmp_path / "f.rec")
    result = pegproof.solve(tmp_path / "f.rec")
    assert next(iter(result.formulas)) == f"A{state}"
    assert same_as_proved(result, proof(game, 3, objective)) > 1


def test_a_subsystem_holds_just_what_its_state_depends_on():
    assert re.findall(r"pattern (A\d)", "".join(pegproof.generate("mm", 2, state=3))) == ["A3", "A2", "A4", "A5"]
    assert pegproof.count("mm", 2, state=5) == pegproof.Size(2, 18)


@pytest.mark.slow
def test_a_closed_pipe_ends_the_stream_quietly():
    with subprocess.Popen([*COMMAND, "generate", "mm", "--pegs", "3"], stdout=-1, stderr=-1, text=True) as process:
        lines = [process.stdout.readline() for _ in range(5)]
        process.stdout.close()
        assert (without_compile_notice(process.stderr.read()), process.wait()) == ("", 141)
    assert lines[4].startswith("[MM.3.0.1] A0(n) = A0(n-1) + A1(n) + A2(n) + n^3 ")


def sample(game, objective="expected", count=8):
    certificate = proof(game.name, 3, objective)
    return [certificate.pattern(state) for state in [0, 1, *random.Random(5).sample(range(400), count)]]


def moved(pattern, pegs, colors):
    rename = {**dict(enumerate(colors)), STAR: STAR}
    return Pattern.of(pattern.pegs, ([rename[clause[peg]] for peg in pegs] for clause in pattern.clauses))


@pytest.mark.parametrize("game", [Game("mm", 3), Game("ab", 3)])
def test_questions_are_one_from_each_orbit(game):
    for pattern in sample(game):
        u = pattern.colors
        group = [
            g for g in product(permutations(range(3)), permutations(range(u))) if moved(pattern, *g) == pattern
        ]

        def least(question, u=u, group=group):
            images = []
            for pegs, colors in group:
                names = {**dict(enumerate(colors)), STAR: STAR}
                images.append(tuple(names.setdefault(question[peg], len(names) - 1) for peg in pegs))
            return min(images)

        questions = (q for q in product([*range(u + 3), STAR], repeat=3) if set(q) != {STAR})
        legal = (q for q in questions if game.repeats or len(set(q) - {STAR}) == 3 - q.count(STAR))
        assert list(map(tuple, distinct_questions(game, pattern).tolist())) == sorted(set(map(least, legal)))


def test_the_canonical_key_ignores_names_only():
    chance, patterns = random.Random(1), sample(Game("mm", 3), count=100)
    for pattern in patterns:
        other = moved(pattern, chance.sample(range(3), 3), chance.sample(range(pattern.colors), pattern.colors))
        assert canonical_key(other) == canonical_key(pattern)
    assert len(set(map(canonical_key, patterns))) == len(set(patterns))


@pytest.mark.parametrize(("name", "objective"), [("mm", "expected"), ("ab", "worst")])
@pytest.mark.slow
def test_compiled_splitting_equals_the_plain_one(name, objective):
    game, chance = Game(name, 3), random.Random(2)
    explorer = Explorer(game, objective, 1, 50_000, silent)
    search = (WorstCase if explorer.worst else Search)(game, 10, additional=True)
    patterns = sample(game, objective)
    explorer.patterns += patterns
    (batch,) = explorer.revisit(range(1, len(patterns) + 1))
    asked = [
        (p, tuple(q)) for p, questions in zip(patterns, batch.questions, strict=True) for q in questions.tolist()
    ]
    for row in chance.sample(range(len(asked)), 300):
        costs = [0]
        for part, code in zip(list(split(game, *asked[row]).values())[:-1], batch.children[row], strict=False):
            if code != NOTHING:
                listed_as = explorer.patterns[code] if code >= 0 else explorer.sets[set_code(code)]
                assert canonical_key(part.normalized()) == canonical_key(listed_as)
            elif part.cells:
                costs.append(search.cost(part.clauses))
        assert batch.costs[row] == (np.max if objective == "worst" else np.sum)(costs)


@pytest.mark.parametrize("arguments", [["prove"], ["generate"], ["generate", "--count"]])
@pytest.mark.slow
def test_four_pegs_stop_at_the_limit(arguments):
    done = run(*arguments, "mm", "--pegs", 4, "--max-patterns", 500)
    assert (done.returncode, done.stdout) == (3, "")
    assert re.search(r"limit of 500 patterns .* found [\d,]+ patterns .* expanded \d+ patterns", done.stderr)
