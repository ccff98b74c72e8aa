"""Builds the test binaries once, and runs one test at a time with one mutant switched on."""

import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .plant import INFECTED, SAMPLE, SELECTOR
from .sample import Mutant
from .verilog import digest

# Each test binary, with the tests of it that are left out. Those that hold the Verilog against the native engine
# would catch any mutant of the Verilog, though they are blind to the same fault in the source.
BINARIES = {
    "conformance": (),
    "corners": (),
    "model": ("a_wrong_model",),
    "probe": ("image::both_engines", "tube_command::"),
    "system": ("engines::", "verilog::", "bad_input::", "command_line::", "glass_rules::"),
}
# The arguments of `relight verilog` for each design, and the first word of its mutants' places.
DESIGNS = {"cu20029": "t", "cu205": "t", "cu40025": "u", "cu24043": "y", "cu20027": "y", "cu20029 --probe": "probe"}


class RunError(Exception):
    """No verdict is possible."""


@dataclass(frozen=True)
class Outcome:
    passed: bool
    timed_out: bool
    seconds: float
    """Of CPU time, so that a busy machine changes no verdict."""
    output: str

    @property
    def infected(self) -> list[str]:
        return sorted(set(re.findall(f"^{INFECTED}(\\w+)$", self.output, flags=re.MULTILINE)))


def _output(*command: str | Path) -> str:
    try:
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError) as error:
        raise RunError(str(error)) from error


class Suite:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._environment = dict(os.environ)
        targets = [f"--test={name}" for name in BINARIES]
        messages = _output("cargo", "test", "--no-run", "--message-format=json-render-diagnostics", *targets)
        products = [message for message in map(json.loads, messages.splitlines()) if message.get("executable")]
        self._programs: dict[str, str] = {product["target"]["name"]: product["executable"] for product in products}

    def tests(self) -> list[str]:
        """Each as `binary name`."""
        return [
            f"{binary} {name}"
            for binary, left_out in BINARIES.items()
            for name in re.findall(r"^(\S+): test$", _output(self._programs[binary], "--list"), flags=re.MULTILINE)
            if not name.startswith(left_out)
        ]

    def designs(self) -> list[tuple[str, str]]:
        """Each design's series and Verilog."""
        designs = []
        for arguments, series in DESIGNS.items():
            with tempfile.TemporaryDirectory() as folder:
                command = [self._programs["relight"], "verilog", *arguments.split(), "--output", folder]
                subprocess.run(command, check=True, capture_output=True)
                designs.append((series, Path(folder, "relight.v").read_text()))
        return designs

    def plant(self, mutants: list[Mutant]) -> None:
        """From now on every design that a test compiles holds these mutants, and goes to a cache of its own."""
        verilator = shutil.which("verilator")
        if not verilator:
            raise RunError("Verilator is not installed (Debian: apt install verilator g++)")
        source, sample = Path(__file__).parent, json.dumps({mutant.key: mutant.id for mutant in mutants})
        (self._folder / "sample.json").write_text(sample)
        # The engine's cache is keyed by Verilator's version, so that carries all else that shapes a library.
        planter = "".join((source / f"{name}.py").read_text() for name in ("verilog", "sites", "plant"))
        common = source.parents[1] / "common"
        planter += (common / "instances.py").read_text()
        self._environment |= {
            "PATH": f"{source.parent / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": f"{source.parent}{os.pathsep}{common}",
            "RELIGHT_CACHE": str(self._folder / "cache"),
            "RELIGHT_MODEL_SHRINK": "0",
            "RUST_BACKTRACE": "0",
            "CXX": "mutation-c++",
            "MUTATION_CXX": os.environ.get("CXX", "c++"),
            "MUTATION_VERILATOR": verilator,
            "MUTATION_VERILATOR_VERSION": f"{_output(verilator, '--version')} {digest(sample + planter)}",
            SAMPLE: str(self._folder / "sample.json"),
        }

    def libraries(self) -> int:
        """How many designs have been compiled."""
        return len(list(self._folder.glob("cache/*/*.so")))

    def run(self, test: str, selector: str = "0", most_seconds: int | None = None) -> Outcome:
        binary, name = test.split()
        limits = f"ulimit -c 0; ulimit -S -t {most_seconds or 'unlimited'}"
        with subprocess.Popen(
            ["sh", "-c", f'{limits}; exec "$@"', "sh", self._programs[binary], "--exact", name],
            env=self._environment | {SELECTOR: selector},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            assert process.stdout
            output = process.stdout.read().decode(errors="replace")
            _, status, usage = os.wait4(process.pid, 0)
            code = process.returncode = os.waitstatus_to_exitcode(status)
        # A failed assertion, a loop of logic that never settles, or the limit. Anything else is not the mutant's doing.
        if code not in (0, 101, -signal.SIGABRT, -signal.SIGXCPU):
            raise RunError(f"{test} ended with status {code}:\n{output}")
        return Outcome(code == 0, code == -signal.SIGXCPU, usage.ru_utime + usage.ru_stime, output)
