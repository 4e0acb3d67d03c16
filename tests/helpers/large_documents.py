"""Certificates of format version 2 for small systems, with each column as a plain list that a test can edit."""

import base64
import json
import random
import zlib
from functools import cache

import checker
from grammar.large.collector import collected
from grammar.parser import parse
from pegproof import files
from prover.large import encoding
from prover.large.plan import ColumnPlan
from prover.large.solver import solve_columns


class Column(list):
    """A list that `written` packs."""


def solved(text):
    """The certificate as the prover writes it, unchecked."""
    system = parse(text)
    columns = collected(system)
    plan = ColumnPlan(columns, lambda index: system.equations[index].place)
    return files.document_of(encoding.body(columns, solve_columns(plan, 600, 1, lambda *_: None)))


@cache
def _text_of(text):
    return json.dumps(solved(text))


def opened(text):
    """A new copy of the certificate, with its columns unpacked."""
    return json.loads(_text_of(text), object_hook=lambda value: _entries(value) if "planes" in value else value)


def _entries(column):
    planes = [zlib.decompress(base64.b64decode(plane)) for plane in column["planes"]]
    return Column(
        column["least"] + sum(plane[i] << 8 * k for k, plane in enumerate(planes)) for i in range(column["length"])
    )


def plane(data):
    return base64.b64encode(zlib.compress(bytes(data))).decode()


def written(value):
    """The plain twin of the prover's writer of columns."""
    if isinstance(value, Column):
        least = min(value, default=0)
        planes = [plane((entry - least) >> 8 * k & 255 for entry in value) for k in range(4)]
        return {"length": len(value), "least": least, "planes": planes}
    return {key: written(item) for key, item in value.items()} if isinstance(value, dict) else value


def check(document, progress=lambda *_: None):
    return checker.check_bytes(json.dumps(written(document)).encode(), 1, progress)


def random_system(seed):
    """Sums and maxima of calls, which often have a closed form, and now and then a hole or a cycle."""
    chance = random.Random(seed)
    names, low, lines = ["f", "g2", "h_1"][: chance.randint(1, 3)], chance.choice([0, 0, 0, 2, -3]), []

    def one_sum(own):
        terms = []
        if chance.random() < 0.75:
            terms.append(f"{chance.choice([own] * 5 + names)}(n-{chance.choice([0, 1, 1, 1, 1, 2, 2, 3])})")
        for other in names[: names.index(own)]:
            if chance.random() < 0.35:
                terms.append(f"({chance.choice([1, 1, 2, -1, 0])}){other}(n-{chance.randint(0, 2)})")
        terms.append(chance.choice(["0", "1", "4", "n", "2n", "n/2", "n^2", "7/3", "(n-4)^2", "6", "9-n"]))
        return " + ".join(terms)

    for name in names:
        if name == "f" or chance.random() < 0.8:
            lines += [f"{name}({low + n}) = {chance.choice([0, 1, 5, '1/2'])}" for n in range(chance.randint(1, 3))]
        if chance.random() < 0.1:
            lines.append(f"{name}({low + 7}) = 3")
        for number in range(chance.randint(1, 4)):
            sums = [one_sum(name) for _ in range(chance.choice([1, 1, 1, 2, 3]))]
            right = sums[0] if len(sums) == 1 else f"max({', '.join(sums)})"
            notes = chance.choice(["", "", f" for n >= {low + chance.randint(1, 5)}"])
            notes += chance.choice(["", " ask (0,1)", " ask (0,a)"])
            label = chance.choice(["", f"[{name}.{number}] ", f"[{name} {'abcd'[number]}] "])
            lines.append(f"{label}{name}(n) = {right}{notes}")
            if chance.random() < 0.2:
                lines.append(f"{name}(n) = {right}{chance.choice(['', ' ask (a)', f' for n >= {low}'])}")
    claims = [
        "claim additional never helps",
        f"claim {names[-1]}(n) <= n^2 + 9",
        "claim f(n+1) >= f(n)",
        "claim n >= 0",
    ]
    return "\n".join(lines + chance.sample(claims, chance.randint(0, 2)))
