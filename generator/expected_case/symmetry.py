"""Relabels a set to a normal form, and finds its symmetries.

The invariants only suggest relabellings: none is taken for a symmetry until it has been tested.
"""

from generator.expected_case.layout import Array, Codebook, Labels
from grammar.arrays.compiled import ZERO, compiled, inner, mix


@inner
def _refine(codes: Array, labels: Labels, secrets: Array) -> None:
    """Fills the invariants of cells and pegs."""
    cells, tags, of_peg = labels.cells, labels.tags, labels.pegs
    pegs, colors = cells.shape
    for peg in range(pegs):
        for color in range(colors):
            cells[peg, color] = 0
    for secret in secrets:
        for peg in range(pegs):
            cells[peg, codes[secret, peg]] += 1
    for color in range(colors):
        total = 0
        for peg in range(pegs):
            total += cells[peg, color] * (cells[peg, color] + 1021)
        for peg in range(pegs):
            tags[peg, color] = mix(total * 4099 + cells[peg, color])
            cells[peg, color] = 0
    for secret in secrets:
        total = 0
        for peg in range(pegs):
            total += tags[peg, codes[secret, peg]]
        total = mix(total)
        for peg in range(pegs):
            cells[peg, codes[secret, peg]] += total
    for peg in range(pegs):
        total = 0
        for color in range(colors):
            total += mix(cells[peg, color] + tags[peg, color])
        of_peg[peg] = total


@inner
def _name_colors(orders: Array, labels: Labels, order: int, row: int) -> None:
    """Numbers the colors by their invariants under an order of the pegs, the dead ones last."""
    cells, keys, names = labels.cells, labels.colors, labels.names
    pegs, colors = cells.shape
    labels.orders[row] = order
    for color in range(colors):
        key = 0
        for peg in range(pegs):
            key += cells[orders[order, peg], color] * (2 * peg * peg + 3 * peg + 1)
        keys[color] = key
    for color in range(colors):
        name = 0
        for other in range(colors):
            name += keys[other] + (other < color) > keys[color]
        names[row, color] = name


@inner
def _relabel(codes: Array, orders: Array, names: Array, order: int, row: int, code: int) -> int:
    """The digits of a code's image, as an index of `Codebook.numbers`."""
    digits = 0
    for peg in range(codes.shape[1]):
        digits = digits * names.shape[1] + names[row, codes[code, orders[order, peg]]]
    return digits


@inner
def _disorder(orders: Array, of_peg: Array, order: int) -> int:
    """Least for the orders that sort the pegs by their invariants."""
    total = 0
    for peg in range(len(of_peg)):
        total += peg * of_peg[orders[order, peg]]
    return total


@compiled
def normalize(tables: Codebook, labels: Labels, secrets: Array) -> int:
    """Relabels a set in place, by relabelling 0, and gives its hash. The live colors come first.

    Sets that differ only by a relabelling mostly come out equal. Where they do not, only time is lost.
    """
    codes, orders, numbers, names = tables.codes, tables.orders, tables.numbers, labels.names
    _refine(codes, labels, secrets)
    least, best, ties = 1 << 62, ZERO, 0
    for order in range(len(orders)):
        disorder = _disorder(orders, labels.pegs, order)
        if disorder < least:
            least, best, ties = disorder, order, 0
        elif disorder == least:
            ties += 1
    if ties:
        smallest = (1 << 63) - 1
        for order in range(best, len(orders)):
            if _disorder(orders, labels.pegs, order) == least:
                _name_colors(orders, labels, order, len(orders))
                total = 0
                for secret in secrets:
                    total += tables.weights[numbers[_relabel(codes, orders, names, order, len(orders), secret)]]
                if total < smallest:
                    smallest, best = total, order
    _name_colors(orders, labels, best, ZERO)
    total = 0
    for i in range(len(secrets)):
        secrets[i] = numbers[_relabel(codes, orders, names, best, ZERO, secrets[i])]
        total += tables.weights[secrets[i]]
    return total


@inner
def _fixes(tables: Codebook, labels: Labels, marked: Array, secrets: Array, row: int) -> bool:
    """Whether a relabelling maps the marked set into itself, and so onto itself."""
    codes, orders, names = tables.codes, tables.orders, labels.names
    for secret in secrets:
        if not marked[tables.numbers[_relabel(codes, orders, names, labels.orders[row], row, secret)]]:
            return False
    return True


@inner
def find_symmetries(tables: Codebook, labels: Labels, marked: Array, secrets: Array, reach: int) -> int:
    """Fills `twins` below `reach`, lists symmetries of the set as relabellings, and gives their number."""
    _refine(tables.codes, labels, secrets)
    for secret in secrets:
        marked[secret] = True
    names, twins, found, any_twins = labels.names, labels.twins, ZERO, False
    labels.orders[0] = 0
    for color in range(len(twins)):
        names[0, color] = twins[color] = color
    for color in range(1, reach):
        names[0, color - 1], names[0, color] = color, color - 1
        if _fixes(tables, labels, marked, secrets, found):
            twins[color], any_twins = twins[color - 1], True
        names[0, color - 1], names[0, color] = color - 1, color
    # The identity is worth listing only for the sake of the twins.
    found += any_twins
    unmoved = _disorder(tables.orders, labels.pegs, ZERO)
    for order in range(1, len(tables.orders)):
        if _disorder(tables.orders, labels.pegs, order) == unmoved:
            _name_colors(tables.orders, labels, order, found)
            found += _fixes(tables, labels, marked, secrets, found)
    for secret in secrets:
        marked[secret] = False
    return found


@inner
def has_earlier_image(tables: Codebook, labels: Labels, symmetries: int, question: int) -> bool:
    """Whether a symmetry, followed by renaming twins in order of first use, gives an earlier question."""
    codes, orders, names, twins, image = tables.codes, tables.orders, labels.names, labels.twins, labels.image
    for row in range(symmetries):
        order, digits = labels.orders[row], 0
        for peg in range(len(image)):
            color = names[row, codes[question, orders[order, peg]]]
            name = twins[color]
            for before in range(peg):
                if names[row, codes[question, orders[order, before]]] == color:
                    name = image[before]
                    break
                if twins[image[before]] == twins[color]:
                    name = max(name, image[before] + 1)
            image[peg] = name
            digits = digits * len(twins) + name
        if tables.numbers[digits] < question:
            return True
    return False
