"""Guesses which tests will catch a mutant. A wrong guess costs time, and changes no verdict."""

import re
from collections import Counter

from .sample import Mutant

# For each other mutant of the same block that a test has caught.
CAUGHT_A_NEIGHBOUR = 20
# Shared among the tests that infect a neighbour, so it favours those that reach the block's corners.
INFECTS_A_NEIGHBOUR = 130
# Shared among the tests whose names have a word of the mutant's place or change.
NAMED_ALIKE = 600


def stems(text: str) -> set[str]:
    return {word[:4] for word in re.findall("[a-z]{4,}", text.lower())}


def merits(
    mutant: Mutant, sample: list[Mutant], infecting: dict[str, list[str]], killers: dict[str, str | None]
) -> Counter[str | None]:
    """By test. `infecting` and `killers` are by mutant id."""
    merit = Counter[str | None](killers.values())

    def share(total: int, tests: list[str]) -> None:
        merit.update({test: total // len(tests) for test in tests})

    for neighbour in (other for other in sample if other.place == mutant.place):
        merit[killers[neighbour.id]] += CAUGHT_A_NEIGHBOUR
        share(INFECTS_A_NEIGHBOUR, infecting[neighbour.id])
    for stem in stems(f"{mutant.place} {mutant.change}"):
        share(NAMED_ALIKE, [test for test in infecting[mutant.id] if stem in test])
    return merit
