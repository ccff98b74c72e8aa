"""Spreads out the file that `relight verilog` writes, for the proofs and the mutants, which change one instance."""

import re
from collections.abc import Iterator

TOP = "relight"
LOGIC_START = "always @(*) begin"
MODULE = re.compile(r"^module ([^\s(]+)(\(.*?^endmodule)$", re.MULTILINE | re.DOTALL)
INSTANCE = re.compile(rf"^({TOP}\$\S+) ([^\s(]+)\(", re.MULTILINE)
LIST = re.compile(r"(localparam|(?:input |output )?(?:wire|reg)(?: signed)?(?: \[\d+:0\])?) ([^{]*);")


def spread(text: str) -> str:
    """The same logic, with a module for each instance, named by its path: `relight$scan$drive`.

    A module has no comments or indents. Each declaration, instance and assignment has a line to itself. So has each
    `if`, `else`, label and `end` of its `always @(*)`, where every branch is a block.
    """
    found = list(MODULE.finditer(text))
    bodies = {module[1]: "\n".join(_lines(module[2])) for module in found}

    def copies(module: str, path: str) -> Iterator[str]:
        yield f"module {path}" + INSTANCE.sub(lambda child: f"{path}${child[2]} {child[2]}(", bodies[module])
        for child_module, name in INSTANCE.findall(bodies[module]):
            yield from copies(child_module, f"{path}${name}")

    return text[: found[0].start()] + "\n".join(copies(TOP, TOP)) + text[found[-1].end() :]


def _lines(body: str) -> Iterator[str]:
    in_logic = False
    for line in map(str.strip, re.sub(r",\n\s*", ", ", re.sub(r"///.*", "", body)).splitlines()):
        if in_logic:
            yield from _statements(line)
        elif LIST.fullmatch(line):
            for declared in filter(None, map(LIST.fullmatch, _each(line))):
                yield from (f"{declared[1]} {one};" for one in declared[2].split(", "))
        elif line:
            yield line
        in_logic |= line == LOGIC_START


def _each(line: str) -> list[str]:
    return re.split(r"(?<=;) ", line)


def _statements(line: str) -> list[str]:
    if line.startswith("end else "):
        return ["end", *_statements(line.removeprefix("end "))]
    if label := re.fullmatch(r"([\w$']+:) (.*)", line):
        return [label[1], *_block(label[2])]
    if line.startswith(("if (", "else if (")):
        depth = 0
        for place, character in enumerate(line):
            depth += (character == "(") - (character == ")")
            if character == ")" and depth == 0:
                return _headed(line[: place + 1], line[place + 2 :])
    return _headed("else", line.removeprefix("else ")) if line.startswith("else ") else _each(line)


def _headed(head: str, rest: str) -> list[str]:
    begin, *inside = _block(rest)
    return [f"{head} {begin}", *inside]


def _block(rest: str) -> list[str]:
    return {"begin": ["begin"], ";": ["begin", "end"]}.get(rest, ["begin", rest, "end"])
