"""cvc5 confirms the exported obligations, and finds the fault in an altered certificate."""

import json
import re

import cvc5
import pytest
import z3
from support import DATA, PROOFS

import pegproof
from checker import document
from pegproof.exporting import export

RESOURCE_LIMIT = 500_000
SMALL_GAMES = [f"{game}{pegs}{case}.json" for game in ("mm", "ab") for pegs in (1, 2) for case in ("", "-worst")]
FROZEN = DATA / "frozen"


def answers(path):
    """Each label with cvc5's answer, which may only be sat or unsat."""
    manager = cvc5.TermManager()
    solver, symbols = cvc5.Solver(manager), cvc5.SymbolManager(manager)
    for option, value in ("incremental", "true"), ("strict-parsing", "true"), ("rlimit-per", str(RESOURCE_LIMIT)):
        solver.setOption(option, value)
    parser = cvc5.InputParser(solver, symbols)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    printed = []
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, symbols).splitlines()
    found = dict(zip(printed[::2], printed[1::2], strict=True))
    assert [label for label, answer in found.items() if answer not in ("sat", "unsat")] == []
    return found


def failures(certificate, folder, state=None):
    """The labels, without their numbers, of the obligations that cvc5 refutes."""
    if isinstance(certificate, dict):
        (folder / "altered.json").write_text(json.dumps(certificate))
        certificate = folder / "altered.json"
    done = export(certificate, "smt2", folder / "out.smt2", state=state)
    found = answers(done.out)
    assert len(found) == done.obligations > 0
    return [label.strip('"').split(" ", 1)[1] for label, answer in found.items() if answer == "sat"]


def kinds(labels):
    return {label.split(",")[0] for label in labels}


def solved(text, folder):
    pegproof.solve_text(text, out=folder / "system.json")
    return folder / "system.json"


@pytest.mark.parametrize("name", SMALL_GAMES)
def test_every_obligation_of_a_small_game_holds(name, tmp_path):
    assert failures(PROOFS / name, tmp_path) == []
    text, certificate = (tmp_path / "out.smt2").read_text(), pegproof.load(PROOFS / name)
    for state in range(certificate.states):
        assert all(f"[{equation.label}]" in text for equation in pegproof.equations(certificate, state))
    assert not re.search(r"\b(mod|div|to_int)\b", re.sub(r";.*", "", text))


def test_z3_reads_the_file_and_agrees(tmp_path):
    done = export(PROOFS / "mm2.json", "smt2", tmp_path / "out.smt2")
    context, text = z3.Context(), (tmp_path / "out.smt2").read_text()
    printed = z3.Z3_eval_smtlib2_string(context.ref(), f"(set-option :rlimit {20 * RESOURCE_LIMIT})\n{text}")
    assert printed.splitlines()[1::2] == ["unsat"] * done.obligations


@pytest.mark.parametrize(
    ("name", "state"),
    [
        ("mm3.json.gz", 0),
        ("mm3.json.gz", 3000),
        ("mm3-worst.json.gz", 5),
        ("ab3.json.gz", 0),  # the three sets of rules differ, and the additional color helps
        ("ab3.json.gz", 1),
        ("ab3.json.gz", 9000),  # it has no star
        ("ab3-worst.json.gz", 0),
        ("ab3-worst.json.gz", 378),
    ],
)
@pytest.mark.slow
def test_every_obligation_of_a_three_peg_state_holds(name, state, tmp_path):
    assert failures(PROOFS / name, tmp_path, state) == []


def covered(text, start, limit):
    """The n below `limit` that the obligations with this label assert something of, read from their terms."""
    numbers = []
    for block in text.split("(echo ")[1:]:
        if re.match(rf'"\d+\. {re.escape(start)}', block):
            numbers += map(int, re.findall(r"\(let \(\(n (\d+)\.0\)\)", block))
            for first, step in re.findall(r"\(let \(\(n \(\+ (\d+)\.0 (?:t|\(\* (\d+)\.0 t\))\)", block):
                most = re.search(r"\(<= 0\.0 t (\d+)\.0\)", block)
                numbers += range(int(first), limit, int(step or 1))[: most and int(most[1]) + 1]
    return sorted(numbers)


@pytest.mark.parametrize("name", ["mm2.json", "ab2-worst.json"])
def test_the_obligations_reach_each_n_once(name, tmp_path):
    export(PROOFS / name, "smt2", tmp_path / "out.smt2")
    text, certificate = (tmp_path / "out.smt2").read_text(), pegproof.load(PROOFS / name)
    for state in range(certificate.states):
        pattern = certificate.pattern(state)
        first = pattern.colors + pattern.least_stars(certificate.game)
        assert covered(text, f"zero, state {state},", 60) == list(range(pattern.colors, first))
        for kind in "upper bound", "not negative", "additional color":
            assert covered(text, f"{kind}, state {state},", 60) == list(range(first, 60))
    guard = pegproof.equation(certificate, f"{name[:2]}.2.0.1").guard
    question = "(0,0)" if certificate.game.repeats else "(0,1)"
    assert covered(text, f"lower bound, state 0, all rules, ask {question}", 60) == list(range(guard, 60))


@pytest.mark.parametrize("name", ["mm2.json", "ab2.json", "mm2-worst.json", "ab2-worst.json"])
@pytest.mark.parametrize("change", [1, -1])
def test_any_altered_table_value_or_polynomial_is_found(name, change, tmp_path):
    original = document.load(PROOFS / name)
    for index, formula in enumerate(original["formulas"]):
        state = next(i for i, row in enumerate(original["states"]) if index in row["formulas"])
        for place in range(len(formula["table"]) + len(formula["polynomials"])):
            altered = document.load(PROOFS / name)
            table, polynomials = (altered["formulas"][index][part] for part in ("table", "polynomials"))
            if place < len(table):
                table[place] += change
            else:
                polynomials[place - len(table)][0] += change * formula["denominator"]
            expected = {"zero", "lower bound" if change > 0 else "upper bound"}
            assert kinds(failures(altered, tmp_path, state)) & expected, (index, place)


def test_a_fault_that_begins_at_a_large_n_is_found(tmp_path):
    altered = document.load(PROOFS / "ab2-worst.json")
    formula = altered["formulas"][2]
    formula["denominator"] *= 1000
    formula["polynomials"] = [[1000 * a, 1000 * b - 500, 1] for a, b in formula["polynomials"]]
    assert "lower bound" in kinds(failures(altered, tmp_path, 2))


def _theorem(certificate):
    certificate["theorem"]["live"]["polynomials"][1][0] += 24


def _gap(certificate):
    certificate["gaps"]["standard_below_live"] = {"below": [7], "threshold": 8, "period": 1, "residues": []}


def _helps(certificate):
    certificate["helps"] = [{"state": 4, "n": {"below": [], "threshold": 50, "period": 2, "residues": [1]}}]


def _strategy(certificate):
    certificate["strategies"][3]["cycle"] = ["(1,0)"]


def _illegal(certificate):
    certificate["strategies"][0]["table"][1] = "(0,a)"


def _live_layer(certificate):
    certificate["states"][4]["formulas"][2] = 4


@pytest.mark.parametrize(
    ("alter", "expected"),
    [
        (_theorem, "theorem, live rules, n = 3, 5, ..."),
        (_gap, "gap, standard against live rules, n = "),
        (_helps, "additional color, state 4, n = 51, 53, ..."),
        (_strategy, "upper bound, state 3, all rules, n = 5, 7, ..."),
        (_illegal, "upper bound, state 0, rules: 0 dead / live, n = 1..4"),
        (_live_layer, "lower bound, state 4, rules: live"),
    ],
)
def test_the_label_names_the_fault(alter, expected, tmp_path):
    altered = document.load(PROOFS / "mm2.json")
    alter(altered)
    found = failures(altered, tmp_path)
    assert any(label.startswith(expected) for label in found), found


def test_a_hidden_gain_of_the_additional_color_is_found(tmp_path):
    altered = document.load(PROOFS / "ab3.json.gz")
    altered["helps"] = []
    altered["gaps"]["additional_below_standard"]["below"] = []
    assert kinds(failures(altered, tmp_path, 0)) == {"additional color", "gap"}


@pytest.mark.parametrize(
    ("name", "left_out"),
    [("v1", []), ("v1-refuted", []), ("v1-bounds", ["claim 2"]), ("v1-powers", ["claim 2, n >= 0"])],
)
def test_a_frozen_system_holds_and_says_what_it_leaves_out(name, left_out, tmp_path):
    assert failures(FROZEN / f"system-{name}.json", tmp_path) == []
    done = export(FROZEN / f"system-{name}.json", "smt2", tmp_path / "out.smt2")
    assert [part.split(":")[0] for part in done.left_out] == left_out
    opening = (tmp_path / "out.smt2").read_text().split("(set-logic")[0]
    assert all(f"; - {part}:" in opening for part in left_out)


@pytest.mark.parametrize(
    "name", ["additional_helps", "alternating", "cubes", "false_claim", "fifth_order", "late_switch", "towers"]
)
def test_a_solved_system_holds_until_its_solution_is_altered(name, tmp_path):
    path = solved((DATA / "systems" / f"{name}.rec").read_text(), tmp_path)
    assert failures(path, tmp_path) == []
    altered = document.load(path)
    for side in "lower", "upper":
        bound = altered["solutions"][0][side]
        bound["polynomials"][0] = [*bound["polynomials"][0], 0, 1]
    assert kinds(failures(altered, tmp_path)) & {"lower bound", "upper bound"}


def test_guards_late_base_values_and_calls_ahead(tmp_path):
    text = """
        f(-3) = 1/2
        f(9) = 0
        f(n) = f(n-1) + 3
        f(n) = f(n-1) + 1 for n >= 30
        g(0) = 1
        g(n) = (1/2)g(n-1) + n*3^n
        claim f(n+1) <= f(n) + 3
    """
    path = solved(text, tmp_path)
    assert failures(path, tmp_path) == []
    export(path, "smt2", tmp_path / "out.smt2")
    reached = covered((tmp_path / "out.smt2").read_text(), "lower bound, f, equation 2", 80)
    assert reached == list(range(30, 80))


@pytest.mark.parametrize(
    ("name", "path", "value", "expected"),
    [
        ("v1", ("solutions", 0, "table", 0), 1, "base value"),
        ("v1", ("helps", 0), [[5]], "additional color"),
        ("v1", ("system", "claims", 1, "relation"), ">=", "claim 2"),
        ("v1", ("system", "equations", 2, "ask"), ["1", "a"], "claim 1"),
        ("v1-refuted", ("solutions", 0, "table", 7), 28, "upper bound"),
        ("v1-refuted", ("outcomes", 0, "counterexample", "n"), 30, "counterexample to claim 1"),
        ("v1-refuted", ("outcomes", 0, "counterexample", "n"), 32, "claim 1"),
        ("v1-refuted", ("outcomes", 0, "counterexample", "left"), 432, "counterexample to claim 1"),
        ("v1-refuted", ("outcomes", 1, "counterexample", "n"), 20, "counterexample to claim 2"),
        ("v1-bounds", ("solutions", 0, "lower", "polynomials"), [[-528, 34]], "lower bound"),
        ("v1-bounds", ("solutions", 1, "upper", "polynomials"), [[528, -33]], "upper bound"),
        ("v1-bounds", ("outcomes", 1, "verdict"), "proved", "claim 2"),
        ("v1-powers", ("system", "rights", 1, 0, "calls", 1, 2), 2, "upper bound"),
    ],
)
def test_an_altered_system_is_found(name, path, value, expected, tmp_path):
    altered = part = document.load(FROZEN / f"system-{name}.json")
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    assert expected in kinds(failures(altered, tmp_path))


def test_a_long_range_before_a_counterexample_is_stated_at_once(tmp_path):
    path = solved("f(0) = 0\nf(n) = f(n-1) + 2\nclaim f(n) <= 1000000\n", tmp_path)
    assert failures(path, tmp_path) == []
    assert "claim 1, n = 0, 1, ... up to 500000" in (tmp_path / "out.smt2").read_text()
    altered = document.load(path)
    altered["outcomes"][0]["counterexample"] |= {"n": 500002, "left": 1000004}
    assert failures(altered, tmp_path) == ["claim 1, n = 0, 1, ... up to 500001"]


def test_one_function_of_a_system(tmp_path):
    assert failures(FROZEN / "system-v1-bounds.json", tmp_path, "B") == []
    labels = list(answers(tmp_path / "out.smt2"))
    assert labels and all(", B," in label for label in labels)


def test_users_text_escapes_neither_a_comment_nor_a_string(tmp_path):
    name, label = "ж_{1,2}'", '|") (assert false) (echo "\\u{a}é;'
    text = (FROZEN / "system-v1.json").read_text()
    altered = json.loads(text.replace('"A"', json.dumps(name)).replace('"one"', json.dumps(label)))
    altered["system"] |= {"variable": "t", "patterns": [{"function": name, "text": ") (assert false) ("}]}
    assert failures(altered, tmp_path) == []
    assert (tmp_path / "out.smt2").read_text().isascii()
    altered["solutions"][0]["table"] = [1]
    assert "base value" in kinds(failures(altered, tmp_path))
