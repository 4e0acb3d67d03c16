"""Plays every secret from a strategy's table alone, as the manual says. It uses no code of the product."""

import re

import naive


def holds(numbers, n):
    if numbers is None:
        return True
    return n in numbers["below"] if n < numbers["threshold"] else n % numbers["period"] in numbers["residues"]


class Place:
    """A state, with the real peg and the real color for each of its own. The first `named` colors are named."""

    def __init__(self, state, pegs, colors, named):
        self.state, self.pegs, self.colors, self.named = state, pegs, colors, named

    def real(self, code, dead=()):
        colors = [next(dead) if color is None else self.colors[color] for color in code]
        return tuple(color for _, color in sorted(zip(self.pegs, colors, strict=True)))

    def own(self, secret):
        return [self.colors.index(secret[peg]) for peg in self.pegs]

    def asked(self, question):
        return Place(
            self.state, self.pegs, self.colors, max(self.named, *(c + 1 for c in question if c is not None))
        )

    def follow(self, link):
        if link["colors"] is None:
            return Place(link["state"], self.pegs, self.colors, self.named)
        unnamed = [c for c in range(self.named, len(self.colors)) if c not in link["colors"]]
        colors = [self.colors[c] for c in [*link["colors"], *unnamed]]
        assert link["shift"] in (None, len(self.colors) - len(colors))
        return Place(link["state"], [self.pegs[peg] for peg in link["pegs"]], colors, len(link["colors"]))


def depths(table, n, consistent=False, used=None):
    """The number of questions for each secret. `used` collects each (state, move's index) that is played."""
    states, game = {state["state"]: state for state in table["states"]}, table["game"]

    def parts(secrets, question):
        assert all(0 <= color < n for color in question) and (game == "mm" or len(set(question)) == len(question))
        assert not consistent or question in secrets
        found = {}
        for secret in secrets:
            if secret != question:
                found.setdefault(naive.answer(secret, question), []).append(secret)
        return found

    def in_order(secrets, depth):
        yield depth
        for part in parts(secrets, secrets[0]).values():
            yield from in_order(part, depth + 1)

    def play(place, secrets, depth):
        own, moves = len(place.colors), states[place.state]["moves"]
        (move,) = (move for move in moves if holds(move["n"], own) and holds(move["dead"], n - own))
        if used is not None:
            used.add((place.state, moves.index(move)))
        if move["link"]:
            yield from play(place.follow(move["link"]), secrets, depth)
            return
        taken = {color for secret in secrets for color in secret}
        taken |= {place.colors[color] for color in move["question"] if color is not None} if game == "ab" else set()
        dead = [color for color in range(n) if color not in taken]
        question = place.real(move["question"], iter(dead if game == "ab" else dead[:1] * table["pegs"]))
        yield from [depth] * (question in secrets)
        branches, place = (
            {tuple(branch["answer"]): branch for branch in move["branches"]},
            place.asked(move["question"]),
        )
        for answer, part in parts(secrets, question).items():
            branch = branches.get(answer)
            if branch is None:
                yield from in_order(sorted(part, key=place.own), depth + 1)
            elif branch["link"]:
                yield from play(place.follow(branch["link"]), part, depth + 1)
            else:
                listed = list(map(place.real, branch["secrets"]))
                assert sorted(listed) == sorted(part)
                yield from in_order(listed, depth + 1)

    start = Place(table["start"], range(table["pegs"]), list(range(n)), 0)
    return list(play(start, naive.codes(game, table["pegs"], range(n)), 1))


def _code(text):
    return [None if color == "a" else int(color) for color in text.strip("()[] ").split(",") if color]


def _numbers(text, variable):
    """A set such as `n = 3, 5..9, and n >= 12 with n mod 3 = 0 or 1`, as far as 200."""
    found = set()
    for part in text.split(", and "):
        if tail := re.fullmatch(rf"{variable} >= (\d+)(?: with {variable} mod (\d+) (!?=) (.*))?", part):
            period, residues = int(tail[2] or 1), _runs((tail[4] or "0").replace(" or ", ", "))
            found |= {n for n in range(int(tail[1]), 200) if (n % period in residues) != (tail[3] == "!=")}
        else:
            found |= _runs(part.removeprefix(f"{variable} = "))
    return {"below": found, "threshold": 200}


def _runs(text):
    runs = (re.fullmatch(r"(\d+)(?:\.\.(\d+))?(?: in steps of (\d+))?", run) for run in text.split(", "))
    return {n for run in runs for n in range(int(run[1]), int(run[2] or run[1]) + 1, int(run[3] or 1))}


def _link(text, pegs):
    state, shift, relabelling = re.fullmatch(r"([AN][\d.]+)(\(n-?\d*\))?(?: \[(.*)\])?", text).groups()
    colors, _, order = (relabelling or "").partition(";")
    return {
        "state": state,
        "shift": shift and -int(shift[2:-1] or 0),
        "colors": None if relabelling is None else _code(colors),
        "pegs": _code(order) or range(pegs),
    }


def parsed(text, game, pegs):
    """The text of `show --strategy`, in the shape of its JSON."""
    states = []
    for line in re.sub(r",\n +", ", ", text).splitlines():
        if state := re.match(r"([AN][\d.]+):", line):
            states.append({"state": state[1], "moves": []})
        elif move := re.fullmatch(r"  ask (\S+)(?: for (.*?))?(?:, if (.*?))?(?:, as in (.*))?", line):
            n, dead, link = move[2] and _numbers(move[2], "n"), move[3] and _numbers(move[3], "d"), move[4]
            row = {"question": _code(move[1]), "n": n, "dead": dead, "link": link and _link(link, pegs)}
            states[-1]["moves"].append(row | {"branches": []})
        elif branch := re.fullmatch(r"    (\d+)B(\d+)W -> (.*)", line):
            secrets = list(map(_code, re.findall(r"\([\d,]+\)", branch[3])))
            link = None if secrets else _link(branch[3], pegs)
            answer = int(branch[1]), int(branch[2])
            states[-1]["moves"][-1]["branches"].append({"answer": answer, "link": link, "secrets": secrets})
    return {"game": game, "pegs": pegs, "start": states[0]["state"], "states": states}
