"""Runs the tests against the mutants, and keeps a journal from which a run can be resumed."""

import json
import math
import sys
import threading
from pathlib import Path
from typing import TypedDict

from .merit import merits
from .sample import Mutant
from .suite import RunError, Suite

JOURNAL_VERSION = 1
# A test that takes this many times its unmutated CPU time, and the grace besides, is taken to hang.
SLOWDOWN = 5
GRACE_SECONDS = 1


class Baseline(TypedDict):
    seconds: float
    infected: list[str]


class Verdict(TypedDict):
    passed: list[str]
    killer: str | None
    timed_out: bool


class Trial:
    def __init__(self, suite: Suite, mutants: list[Mutant], gateware: str, journal: Path, resume: bool) -> None:
        """`gateware` is a digest of the Verilog: results for other gateware only say which tests to try first."""
        self._suite, self._mutants, self._gateware, self._journal = suite, mutants, gateware, journal
        self._lock = threading.Lock()
        old = json.loads(journal.read_text()) if journal.exists() else {}
        old = old if old.get("version") == JOURNAL_VERSION else {"baselines": {}, "verdicts": {}}
        self._last_killers = {id: verdict["killer"] for id, verdict in old["verdicts"].items()}
        resume = resume and old.get("gateware") == gateware
        self.tests = suite.tests()
        self.baselines: dict[str, Baseline] = old["baselines"] if resume else {}
        self.verdicts: dict[str, Verdict] = old["verdicts"] if resume else {}
        for mutant in mutants:
            if mutant.id not in self.verdicts or self.verdicts[mutant.id]["killer"] not in (None, *self.tests):
                self.verdicts[mutant.id] = Verdict(passed=[], killer=None, timed_out=False)

    def run_unmutated(self, test: str) -> None:
        """The test must pass. Learns its time, and which mutants it infects."""
        if test in self.baselines:
            return
        libraries = self._suite.libraries()
        outcome = self._suite.run(test)
        if outcome.passed and self._suite.libraries() != libraries:
            outcome = self._suite.run(test)  # The first time included a compile.
        if not outcome.passed:
            raise RunError(f"{test} fails with no mutant switched on:\n{outcome.output}")
        with self._lock:
            self.baselines[test] = Baseline(seconds=outcome.seconds, infected=outcome.infected)
            self._save()

    def attack(self, mutant: Mutant, most_seconds: float) -> None:
        """Runs tests until one fails, or until the next would take them past `most_seconds` in all."""
        verdict = self.verdicts[mutant.id]
        for test in [] if verdict["killer"] else self._likely_killers(mutant):
            seconds = self.baselines[test]["seconds"]
            if seconds + sum(self.baselines[done]["seconds"] for done in verdict["passed"]) > most_seconds:
                return
            outcome = self._suite.run(test, mutant.id, math.ceil(seconds * SLOWDOWN + GRACE_SECONDS))
            with self._lock:
                if outcome.passed:
                    verdict["passed"].append(test)
                else:
                    verdict["killer"], verdict["timed_out"] = test, outcome.timed_out
                    print(f"{mutant.id} {mutant.place}: caught by {test}", file=sys.stderr)
                self._save()
            if not outcome.passed:
                return

    def _likely_killers(self, mutant: Mutant) -> list[str]:
        """The tests that infect it and have not been tried, in the order most likely to catch it soon."""
        infecting: dict[str, list[str]] = {id: [] for id in self.verdicts}
        for test in self.tests:
            for id in self.baselines[test]["infected"]:
                infecting[id].append(test)
        killers = {id: verdict["killer"] for id, verdict in self.verdicts.items()}
        promise = merits(mutant, self._mutants, infecting, killers)
        promise[self._last_killers.get(mutant.id)] += 10**6
        untried = [test for test in infecting[mutant.id] if test not in self.verdicts[mutant.id]["passed"]]
        return sorted(untried, key=lambda test: self.baselines[test]["seconds"] / (1 + promise[test]))

    def _save(self) -> None:
        scratch = self._journal.with_suffix(".part")
        results = {"baselines": self.baselines, "verdicts": self.verdicts}
        scratch.write_text(json.dumps({"version": JOURNAL_VERSION, "gateware": self._gateware} | results))
        scratch.replace(self._journal)
