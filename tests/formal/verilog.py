"""Reads, cuts down and damages the Verilog that `relight verilog` writes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase

from instances import TOP, spread

PORT = re.compile(r"^\s*(input|output) (?:wire|reg)\s+(\[\d+:0\])?\s*(\S+);", re.MULTILINE)


class ProofError(Exception):
    """A job that could not be set up, or that ended in the wrong way."""


@dataclass(frozen=True)
class Port:
    name: str
    is_input: bool
    bits: str


def dotted(path: str) -> str:
    """A block that only some designs have keeps its index, as in `console$0`."""
    return re.sub(r"\$(?!\d)", ".", path)


class Verilog:
    """A generated file. Each instance gets a module of its own, and is named here by its path, such as `scan.drive`."""

    def __init__(self, text: str) -> None:
        self.header = text.partition("\n\n")[0]
        modules = re.finditer(r"^module ([^\s(]+)\(.*?^endmodule.*?\n", spread(text), re.MULTILINE | re.DOTALL)
        self._modules = {dotted(found[1].removeprefix(TOP).lstrip("$")): found[0] for found in modules}

    def text(self) -> str:
        return self.header + "\n\n" + "".join(self._modules.values())

    def has(self, path: str) -> bool:
        return dotted(path) in self._modules

    def block(self, path: str) -> str:
        if not self.has(path):
            raise ProofError(f"the design has no block `{path}`")
        return self._modules[dotted(path)]

    def ports(self) -> list[Port]:
        return [Port(name, way == "input", bits) for way, bits, name in PORT.findall(self.block(""))]

    def constant(self, path: str) -> int | None:
        block, _, name = path.rpartition(".")
        found = re.search(rf"localparam\s+{re.escape(name)} = (?:\d+'([bh]))?(\w+);", self.block(block))
        return int(found[2], {"b": 2, "h": 16, None: 10}[found[1]]) if found else None

    def bits(self, path: str) -> str:
        """A signal's range, such as `[7:0]`, or nothing for one bit."""
        block, _, name = path.rpartition(".")
        found = re.search(rf"\b(?:wire|reg)\s+(\[\d+:0\])?\s*{re.escape(name)};", self.block(block))
        if not found:
            raise ProofError(f"the design has no signal `{path}`")
        return found[1] or ""

    def rom(self, path: str) -> list[int]:
        return [int(word, 16) for word in re.findall(r"words\[\d+\] = \d+'h(\w+);", self.block(path))]

    def plant(self, path: str, old: str, new: str) -> None:
        if (count := self.block(path).count(old)) != 1:
            raise ProofError(f"the fault does not apply: `{old}` is in `{path}` {count} times, not once")
        self._modules[dotted(path)] = self.block(path).replace(old, new)

    def cut(self, keep: Iterable[str]) -> str:
        """The top and the blocks that match `keep`, untouched. Their other parts are left with nothing but ports."""
        kept = {""} | {path for pattern in keep for path in self._modules if fnmatchcase(path, pattern)}
        text = ""
        for path, module in self._modules.items():
            if path in kept:
                text += module
            elif path.rpartition(".")[0] in kept:
                ports = (found[0] for found in PORT.finditer(module))
                text += "\n".join([module.partition("\n")[0], *ports, "endmodule\n"])
        return text
