"""Reads the generated Verilog, spread out to one module for each instance and one statement a line."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass

from instances import LOGIC_START, spread

ASSIGNMENT = re.compile(r"([\w$]+(?:\[.*?\])?) = (.*);")
CONDITION = re.compile(r"(else )?if \((.*)\) begin")
CONSTANT = re.compile(r"localparam +([\w$]+) = (\d+)'([bh])(\w+);")
WORD = re.compile(r"words\[(\d+)\] = \d+'h(\w+);")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@dataclass(frozen=True)
class Statement:
    """An assignment, or with no `target` the condition of an `if`."""

    line: int
    target: str | None
    expression: str
    has_default: bool = False
    """An earlier assignment to the target applies if this one is left out."""


@dataclass
class Instance:
    path: str
    lines: list[str]

    @property
    def logic(self) -> range:
        """The lines inside `always @(*)`. Flip-flops and memories have none."""
        if LOGIC_START not in self.lines:
            return range(0)
        last = max(number for number, line in enumerate(self.lines) if line == "end")
        return range(self.lines.index(LOGIC_START) + 1, last)

    @property
    def kind(self) -> str:
        """The same for every instance of one RustHDL block."""
        logic = [self.lines[number] for number in self.logic]
        clocked = [re.sub(r"\d+'h0", "0", line) for line in self.lines if line.startswith("always @(posedge")]
        return digest("\n".join(logic or clocked))[:16]

    @property
    def is_rom(self) -> bool:
        return "always @(posedge clock) data <= words[address];" in self.lines

    def statements(self) -> Iterator[Statement]:
        assigned: list[set[str]] = [set()]
        for number in self.logic:
            line = self.lines[number]
            if found := CONDITION.fullmatch(line):
                yield Statement(number, None, found[2])
            elif found := ASSIGNMENT.fullmatch(line):
                target = found[1]
                has_default = any(target in scope or target.split("[")[0] in scope for scope in assigned)
                assigned[-1].add(target)
                yield Statement(number, target, found[2], has_default)
            elif not re.fullmatch(r"(else )?begin|end|case \(.*\)|endcase|[\w$']+:|", line):
                raise ValueError(f"{self.path}: cannot read `{line}`")
            if line.endswith("begin"):
                assigned.append(set())
            elif line == "end":
                assigned.pop()


def split(text: str) -> tuple[str, list[Instance]]:
    """What stands before the first module, and the modules."""
    header, *modules = re.split(r"^(?=module )", spread(text), flags=re.MULTILINE)
    instances = []
    for module in modules:
        path = module.partition("(")[0].split("$")[1:]
        instances.append(Instance(".".join(path) or "top", [line.strip() for line in module.splitlines()]))
    return header, instances
