"""Runs the proofs, their covers and their planted faults. docs/verification.md says what each one means."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from bench import Bench, Outcome
from memory import Memory, tools
from plan import GLASS, PROBE, PROOFS, ROOT, Design, Fault, Proof
from verilog import ProofError

WORK = ROOT / "target/formal"


@dataclass(frozen=True)
class Job:
    kind: Literal["prove", "cover", "fault"]
    proof: Proof
    design: Design
    fault: Fault | None = None

    def __str__(self) -> str:
        return f"{self.proof.name} {self.kind} {self.fault.name if self.fault else self.design}"

    def folder(self) -> Path:
        return WORK / re.sub(r"\W+", "-", str(self))


def every_job() -> Iterator[Job]:
    for proof in PROOFS:
        yield from (Job("prove", proof, design) for design in proof.designs)
        yield from (Job("cover", proof, design) for design in proof.designs[: proof.witnesses])
        yield from (Job("fault", proof, proof.designs[0], fault) for fault in proof.faults)


def require_pass(outcome: Outcome) -> None:
    if outcome.broken:
        raise ProofError(f"a run from power-on breaks {', '.join(sorted(outcome.broken))}")
    if not outcome.passed:
        raise ProofError(f"not proved: the induction fails at {', '.join(sorted(outcome.not_inductive))}")


def perform(job: Job, memory: Memory) -> str:
    bench = Bench(job.folder(), job.proof, job.design, job.fault, memory)
    finder = "simulation" if job.proof.stimulus else "the solver"
    if job.fault:
        if job.fault.breaks not in bench.break_property(job.fault.breaks).broken:
            raise ProofError(f"{finder} found no run that breaks {job.fault.breaks}")
        # A simulation says nothing of whether the prover would notice.
        if job.proof.stimulus and bench.prove().passed:
            raise ProofError("the proof still passes")
        induction = "the induction fails, and " if job.proof.stimulus else ""
        return f"{induction}{finder} breaks {job.fault.breaks} from power-on"
    if job.kind == "cover":
        outcome = bench.reach_covers()
        if not outcome.broken and (missed := set(bench.names("COVER")) - outcome.reached):
            raise ProofError(f"not reached: {', '.join(sorted(missed))}")
        require_pass(outcome)
        return f"{finder} reaches {', '.join(bench.names('COVER'))}"
    require_pass(bench.prove())
    return f"{len(bench.names('CHECK'))} properties hold by induction"


def attempt(job: Job) -> bool:
    memory = Memory()
    try:
        print(f"ok      {job}: {perform(job, memory)}\n", end="", flush=True)
    except ProofError as error:
        print(f"FAILED  {job}: {error}\n        See {job.folder()}\n", end="", flush=True)
        return False
    memory.keep()
    return True


def chosen_jobs() -> list[Job]:
    parser = argparse.ArgumentParser(prog="tests/formal/run", description=__doc__)
    parser.add_argument("words", nargs="*", help="run only the jobs whose names hold all of these")
    own = parser.add_argument_group(
        "to prove the glass rules for a design of your own and its probe image, and nothing else"
    )
    own.add_argument("--module", help="such as cu20029")
    own.add_argument("--tube", type=lambda path: Path(path).resolve(), metavar="FILE")
    own.add_argument("--clock", help="such as 25MHz")
    own.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    options = parser.parse_args()
    if options.module:
        design = Design(options.module, tuple(options.set), options.tube, options.clock)
        return [Job("prove", GLASS, design), Job("prove", PROBE, replace(design, probe=True))]
    if options.tube or options.clock or options.set:
        parser.error("--tube, --clock and --set need --module")
    jobs = [job for job in every_job() if all(word in str(job) for word in options.words)]
    if not jobs:
        parser.error("no job has those words in its name; the jobs are:\n" + "\n".join(map(str, every_job())))
    return jobs


def main() -> int:
    jobs = chosen_jobs()
    # Yosys compiles itself on its first run, which the jobs should not all do at once.
    tools()
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = sum(pool.map(attempt, jobs))
    print(f"{passed} of {len(jobs)} jobs passed")
    return 0 if passed == len(jobs) else 1


if __name__ == "__main__":
    sys.exit(main())
