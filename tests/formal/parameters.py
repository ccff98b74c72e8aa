"""The constants that the properties are stated in.

What a property demands comes from the tube profile and the clock, and never from the design. What is read from the
design serves only the lemmas, which are proved.
"""

import math
import re
import tomllib
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from verilog import ProofError, Verilog

EXPONENTS = {"n": -9, "u": -6, "m": -3, "": 0, "k": 3, "M": 6}
# The longest that the U series' core may leave between two looks at a strobe.
LOOK_PERIOD = Fraction(83_334, 10**12)
# The sequencer's ROM: each level has 16 words, of four flags and then the step's length less one.
WORDS_PER_LEVEL, SHIFT, ENDS_SLOT, FLAG_BITS = 16, 0b0100, 0b1000, 4


@dataclass(frozen=True)
class Surroundings:
    """What the design was generated for."""

    tube: Path
    font_address: int


def quantity(text: str) -> Fraction:
    """Seconds or hertz."""
    found = re.fullmatch(r"\s*([\d.]+)\s*([numkM]?)(?:s|Hz)\s*", text)
    if not found:
        raise ProofError(f"cannot read `{text}`; write it like 10us or 125Hz")
    return Fraction(f"{found[1]}e{EXPONENTS[found[2]]}")


def clock_of(design: Verilog) -> Fraction:
    return quantity(design.header.partition("// Clock:")[2].partition("\n")[0])


def localparams(**values: int | None) -> str:
    for name, value in values.items():
        if value is None:
            raise ProofError(f"the design has no constant for {name}")
    return "".join(f"localparam {name} = {value:d};\n" for name, value in values.items())


def table(name: str, bits: int, rows: dict[int, str]) -> str:
    cases = "".join(f"        {index}: {name} = {value};\n" for index, value in rows.items())
    return (
        f"function [{bits - 1}:0] {name}(input [7:0] index);\n    case (index)\n{cases}"
        f"        default: {name} = 0;\n    endcase\nendfunction\n"
    )


def grids_in(chain: list[str]) -> list[int | None]:
    """For each bit of a profile's chain, the grid that it is, from 0."""
    bits: list[int | None] = []
    for entry in chain:
        found = re.search(r"(grid|dot|unused|underline)s?\s*(\d+)?(?:\s*-\s*(\d+))?\s*$", entry.lower())
        if not found:
            raise ProofError(f"cannot read the chain entry `{entry}`")
        first = int(found[2] or 1)
        last = 1 if found[1] == "unused" else int(found[3] or first)
        run = range(first, last + 1) if first <= last else range(first, last - 1, -1)
        bits += [number - 1 if found[1] == "grid" else None for number in run]
    return bits


def glass(design: Verilog, around: Surroundings) -> str:
    profile = tomllib.loads(around.tube.read_text(encoding="utf-8-sig"))
    driver, limits, wiring = profile["driver"], profile["limits"], profile["wiring"]
    main, separate = grids_in(wiring["chain"]), grids_in(wiring.get("grid_chain", []))
    chain = [None] * (len(main) - len(separate)) + separate if separate else main
    places = {grid: place for place, grid in enumerate(chain) if grid is not None}
    clock = clock_of(design)
    slot, dead_time = math.floor(clock / quantity(limits["refresh"]) / len(places)), Fraction(0)
    if filament := profile.get("filament"):
        # The nearest whole number of periods fills a slot, and each half is whole cycles.
        periods = math.floor(slot * quantity(filament["frequency"]) / clock + Fraction(1, 2))
        slot, dead_time = slot - slot % (2 * periods), quantity(filament["dead_time"])
    demands = localparams(
        CHAIN=len(chain),
        GRIDS=len(places),
        TWO_CHAINS=bool(separate),
        SLOT=slot,
        DEAD=math.ceil(clock * dead_time),
        SETTLE=math.ceil(clock * quantity(limits["settle"])),
        # Both are high in every preset.
        LATCH_ACTIVE=driver.get("latch_active", "high").lower() == "high",
        BLANK_ACTIVE=driver.get("blank_active", "high").lower() == "high",
    )
    demands += f"localparam [CHAIN-1:0] GRID_BITS = {len(chain)}'h{sum(1 << place for place in places.values()):x};\n"
    demands += table("grid_place", 9, {grid: str(place) for grid, place in places.items()})
    return demands + schedule(design)


def schedule(design: Verilog) -> str:
    def counter_length(path: str) -> int | None:
        last = design.constant(f"{path}.last")
        return None if last is None else last + 1

    words = design.rom("scan.sequencer.steps")
    facts = {}
    for level_start in range(0, len(words), WORDS_PER_LEVEL):
        end = -1
        for address in range(level_start, level_start + WORDS_PER_LEVEL):
            length = (words[address] >> FLAG_BITS) + 1
            end += length
            facts[address] = f"{{1'b{bool(words[address] & SHIFT):d}, 20'd{length}, 20'd{end}}}"
            if words[address] & ENDS_SLOT:
                break
    return table("step_facts", 41, facts) + localparams(
        FIRST_STEP=words[0],
        LEVELS=len(words) // WORDS_PER_LEVEL,
        PLANES=counter_length("scan.plane"),
        COLUMNS=counter_length("scan.column"),
        BIT_PERIOD=counter_length("scan.shifter.phase"),
        HALF_PERIOD=counter_length("scan.filament.half_period"),
        BIT_SETUP=design.constant("scan.shifter.setup"),
    )


def cpu_bus(design: Verilog, _around: Surroundings) -> str:
    return localparams(I80="bus=i80" in design.header, LOOK=math.floor(clock_of(design) * LOOK_PERIOD))


def flash(_design: Verilog, around: Surroundings) -> str:
    return localparams(BANKS=around.font_address)


def none(_design: Verilog, _around: Surroundings) -> str:
    return ""
