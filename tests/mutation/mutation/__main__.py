"""Plants faults in the gateware, and fails unless the tests catch 95 % of those that change behaviour."""

import argparse
import math
import os
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

from .report import report
from .sample import SEED, draw
from .suite import RunError, Suite
from .trial import Trial
from .verilog import digest

T = TypeVar("T")

FOLDER = Path("target/mutation").absolute()
# The CPU seconds that a mutant may have had by the end of each round. Early rounds show which tests are good killers.
ROUNDS = (1, 4, 30, math.inf)


def for_each(items: Iterable[T], job: Callable[[T], None], workers: int) -> None:
    pool = ThreadPoolExecutor(workers)
    try:
        list(pool.map(job, items))
    finally:
        pool.shutdown(cancel_futures=True)


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/mutation/run", description=__doc__)
    parser.add_argument("only", nargs="*", help="try only these mutants: ids, or starts of places such as y.decoder")
    parser.add_argument("--list", action="store_true", help="print the sample, and run nothing")
    parser.add_argument("--resume", action="store_true", help="keep the last run's results, and run only what is new")
    parser.add_argument("--seconds", type=float, default=math.inf, help="give up on a mutant after this much testing")
    parser.add_argument("--seed", type=int, default=SEED, help="draw another sample")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, help="tests to run at once")
    options = parser.parse_args()
    if options.jobs < 1:
        parser.error("--jobs must be 1 or more")

    FOLDER.mkdir(parents=True, exist_ok=True)
    suite = Suite(FOLDER)
    designs = suite.designs()
    sample = draw(designs, options.seed)
    starts = tuple(start.lower() for start in options.only) or ("",)
    chosen = [mutant for mutant in sample.mutants if mutant.id in starts or mutant.place.startswith(starts)]
    if not chosen:
        parser.error(f"no mutant matches {' '.join(options.only)}; --list prints them")
    print(f"{len(sample.mutants)} mutants from {sample.sites} sites in {sample.blocks} blocks, seed {options.seed}")
    if options.list:
        print("\n".join(f"{mutant.id} {mutant.place}: {mutant.change}" for mutant in chosen))
        return 0

    suite.plant(sample.mutants)
    gateware = digest("".join(text for _, text in designs))
    trial = Trial(suite, sample.mutants, gateware, FOLDER / f"journal-{options.seed}.json", options.resume)
    print(f"Running {len(trial.tests)} tests with no mutant switched on", file=sys.stderr)
    for_each(trial.tests, trial.run_unmutated, options.jobs)
    for seconds in ROUNDS:
        for_each(chosen, partial(trial.attack, most_seconds=min(seconds, options.seconds)), options.jobs)
    return 0 if report(chosen, trial.verdicts, is_whole_sample=not options.only) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except RunError as error:
        sys.exit(f"error: {error}")
