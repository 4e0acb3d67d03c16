"""A relabelling as the swaps that undo it, which is the form that Coq takes. The last is applied first."""


def peg_swaps(pegs: bytes) -> list[int]:
    """They move peg i to peg `pegs[i]`. The swap i exchanges the pegs i and i + 1."""
    goals = list(pegs)
    swaps = []
    for _ in goals:
        for peg in range(len(goals) - 1):
            if goals[peg] > goals[peg + 1]:
                goals[peg], goals[peg + 1] = goals[peg + 1], goals[peg]
                swaps.append(peg)
    return swaps[::-1]


def color_swaps(colors: bytes) -> list[int]:
    """They turn color j into `colors[j]`. Each swap is two items of the list."""
    images = list(range(len(colors)))
    swaps = []
    for color, goal in enumerate(colors):
        image = images[color]
        if image != goal:
            exchanged = {image: goal, goal: image}
            images = [exchanged.get(other, other) for other in images]
            swaps += [image, goal]
    return swaps[::-1]
