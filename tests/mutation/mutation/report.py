"""The score, and the mutants that no test caught."""

import re
from collections.abc import Callable
from pathlib import Path

from .sample import Mutant
from .trial import Verdict

MANUAL = Path("docs/verification.md")
LEAST_MUTANTS = 300
LEAST_SCORE = 0.95


def listed_as_equivalent() -> set[str]:
    """The ids that have a row, with a reason, in the manual's table of equivalent mutants."""
    section = MANUAL.read_text().partition("\n### Equivalent mutants")[2].partition("\n#")[0]
    return set(re.findall(r"^\| `([0-9a-f]{7})` \|.*\| \S[^|]* \|$", section, flags=re.MULTILINE))


def report(mutants: list[Mutant], verdicts: dict[str, Verdict], is_whole_sample: bool) -> bool:
    """Prints the result, and says whether it is good enough."""
    ids, listed = {mutant.id for mutant in mutants}, listed_as_equivalent()
    caught = {id for id in ids if verdicts[id]["killer"]}
    equivalent = (ids & listed) - caught
    for mutant in mutants:
        if mutant.id not in caught:
            label = "equivalent" if mutant.id in equivalent else "SURVIVED"
            print(
                f"{label:10} {mutant.id} {mutant.place}: {mutant.change} ({len(verdicts[mutant.id]['passed'])} tests)"
            )

    print(f"\n{'':20} Mutants  Caught  Equivalent  Survived")
    groupings: list[Callable[[Mutant], str]] = [
        lambda mutant: mutant.place.partition(".")[0] + ".*",
        lambda mutant: mutant.fault.value,
        lambda _: "all",
    ]
    for label_of in groupings:
        for label in sorted(set(map(label_of, mutants))):
            group = {mutant.id for mutant in mutants if label_of(mutant) == label}
            survived = len(group - caught - equivalent)
            print(f"{label:20} {len(group):7} {len(group & caught):7} {len(group & equivalent):11} {survived:9}")
    score = len(caught) / max(len(ids - equivalent), 1)
    print(f"\nCaught: {len(caught) / len(ids):.1%} of all, {score:.1%} of those that change behaviour.")
    print(f"Caught by a time-out: {sum(verdicts[id]['timed_out'] for id in caught)}.")

    faults = [f"{id} was caught, so {MANUAL} is wrong to call it equivalent" for id in sorted(caught & listed)]
    if is_whole_sample and len(ids) < LEAST_MUTANTS:
        faults.append(f"the sample is smaller than {LEAST_MUTANTS}")
    if score < LEAST_SCORE:
        faults.append(f"the score is below {LEAST_SCORE:.0%}")
    for fault in faults:
        print(f"FAILED: {fault}")
    return not faults
