"""What is proved, at which parameters, and the faults that each proof must catch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import glass
import parameters
from verilog import Verilog

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


@dataclass(frozen=True)
class Design:
    """The arguments of `relight verilog`. What is left out is as shipped."""

    module: str
    settings: tuple[str, ...] = ()
    tube: Path | None = None
    clock: str | None = None
    # Another address needs a `clock`, since both come from a board.
    font_address: int = 0x40000
    probe: bool = False
    # The probe image is told that each chain has this many bits, and not the profile's number.
    probe_length: int | None = None

    def __str__(self) -> str:
        return " ".join(filter(None, [self.module, *self.settings, self.tube.name if self.tube else None, self.clock]))


@dataclass(frozen=True)
class Fault:
    """A change to one block's text, and the property that it must break."""

    name: str
    breaks: str
    block: str
    old: str
    new: str


@dataclass(frozen=True)
class Proof:
    name: str
    # Files in properties/.
    properties: tuple[str, ...]
    lemmas: tuple[str, ...]
    parameters: Callable[[Verilog, parameters.Surroundings], str]
    # Every other block is cut out, and its outputs may then do anything.
    keep: tuple[str, ...]
    designs: tuple[Design, ...]
    # Covers and faults are run on the first this many designs.
    witnesses: int
    faults: tuple[Fault, ...]
    many_clocks: bool = False
    # A file in stimuli/, where the covers are too deep for a solver's search.
    stimulus: str | None = None


GLASS = Proof(
    name="glass",
    properties=("drivers.vh", "glass.vh"),
    lemmas=("drive_lemmas.vh", "glass_lemmas.vh"),
    parameters=glass.scan,
    keep=("power_on*", "scan*"),
    designs=(
        Design("cu205", tube=HERE / "tubes/fast.toml"),
        *map(Design, ["cu205", "cu20029", "cu40025", "cu24043", "cu20027"]),
        Design("cu20027", ("grey=off",), clock="27MHz"),
        Design("cu20029", tube=HERE / "tubes/contrary.toml", clock="25MHz"),
    ),
    witnesses=1,
    stimulus="silent_host.vh",
    faults=(
        Fault("two grids match", "one_grid_at_a_time", "scan", "== column$count", ">= column$count"),
        Fault(
            "a grid gets a second turn",
            "no_grid_past_its_share",
            "scan",
            "== column$count",
            "== (column$count == 6 ? 5 : column$count)",
        ),
        Fault(
            "latch while lit",
            "outputs_move_only_while_blanked",
            "scan.drive.sequencer",
            "latch = latch_on$q;",
            "latch = latch_on$q || (lit_on$q && remaining$q == 0);",
        ),
        Fault(
            "the scan stalls",
            "high_voltage_only_while_scanning",
            "scan.drive.sequencer",
            "stepping = awake",
            "stepping = !power_on$q && awake",
        ),
        Fault(
            "lit while settling",
            "blanked_until_settled",
            "scan.drive.sequencer",
            "lit = lit_on$q;",
            "lit = lit_on$q || (power_on$q && upcoming$q == 2);",
        ),
        Fault(
            "switched as lighting starts",
            "high_voltage_switches_in_the_dark",
            "scan.drive.sequencer",
            "powered = power_on$q;",
            "powered = lit_on$q;",
        ),
        Fault("the heartbeat stops", "heartbeat_each_millisecond", "scan.drive", "heartbeat$q ^", "1'b0 &&"),
        Fault("a short dead time", "filament_bridge_never_shorts", "scan.drive.filament", ">= dead_cycles", ">= 2"),
    ),
)

# A design for each other kind of wiring.
WIRINGS = tuple(
    Design(module, tube=HERE / f"tubes/{name}.toml")
    for module, name in [
        ("cu205", "token"),
        ("cu24043", "own-clock"),
        ("cu20027", "latch-clock"),
        ("cu205", "lagging"),
        ("cu205", "no-latch"),
        ("cu205", "bare-grids"),
    ]
)

GLASS_WIRINGS = replace(
    GLASS,
    name="wirings",
    designs=WIRINGS,
    faults=(
        Fault(
            "a second token",
            "one_grid_at_a_time",
            "scan",
            "drive$token_wanted = ",
            "drive$token_wanted = drive$token_index[11:1] == 3 || ",
        ),
        Fault(
            "high voltage before a whole round",
            "clean_before_high_voltage",
            "scan.drive.sequencer",
            "power && power_up$at_last",
            "power",
        ),
        Fault(
            "the token moves while lit",
            "outputs_move_only_while_blanked",
            "scan.drive.sequencer",
            "lit = lit_on$q;",
            "lit = lit_on$q || (power_on$q && upcoming$q == 0);",
        ),
    ),
)

PROBE = replace(
    GLASS,
    name="probe",
    properties=("drivers.vh", "probe.vh"),
    lemmas=("drive_lemmas.vh", "probe_lemmas.vh"),
    parameters=glass.probe,
    designs=tuple(
        replace(design, probe=True, probe_length=3) for design in [GLASS.designs[0], GLASS.designs[-1], *WIRINGS]
    ),
    faults=(
        Fault(
            "a third bit",
            "at_most_two_outputs",
            "scan",
            "drive$wanted[0] = ",
            "drive$wanted[0] = drive$index > 507 || ",
        ),
        Fault("the pair stays on", "on_only_for_its_share", "scan", "sending_pair = ", "sending_pair = 1'b1 || "),
    ),
)

CONSOLE = replace(
    GLASS,
    name="console",
    properties=(*GLASS.properties, "console.vh"),
    designs=(
        replace(GLASS.designs[0], settings=("console=on",)),
        *(Design(module, ("console=on",)) for module in ["cu40025", "cu24043"]),
    ),
    stimulus="test_pattern.vh",
    faults=(
        Fault(
            "an order stops the scan",
            "heartbeat_each_millisecond",
            "",
            "scan$awake = ",
            "scan$awake = !console$0$power && ",
        ),
        Fault(
            "the test pattern is never blanked",
            "outputs_move_only_while_blanked",
            "",
            "\nglass = scan$pins;",
            "\nglass = scan$pins & ~{console$0$power, 4'b0};",
        ),
    ),
)

WRITE_PORT_FAULTS = (
    Fault(
        "an ignored strobe overwrites",
        "no_byte_changed",
        "ports.parallel",
        "captured$d = captured$q;",
        "captured$d = bus;",
    ),
    Fault("busy is late", "busy_while_deaf", "ports.parallel", "busy = (request$q != acknowledge$q) ||", "busy ="),
    Fault(
        "acknowledged but not taken",
        "no_byte_lost",
        "ports.parallel",
        "acknowledge$q ^ (offered$q && ready)",
        "acknowledge$q ^ offered$q",
    ),
    Fault("offered twice", "no_byte_repeated", "ports.parallel", "pending && ~(offered$q && ready)", "pending"),
)


def write_port(series: str, modules: list[str], faults: tuple[Fault, ...]) -> Proof:
    return Proof(
        name=f"write-port-{series}",
        properties=(f"write_port_{series}.vh", "write_port.vh"),
        lemmas=("write_port_lemmas.vh",),
        parameters=parameters.none,
        keep=("ports", "ports.parallel*"),
        designs=tuple(map(Design, modules)),
        witnesses=1,
        many_clocks=True,
        faults=faults,
    )


CPU_BUS = Proof(
    name="cpu-bus",
    properties=("cpu_bus.vh",),
    lemmas=("cpu_bus_lemmas.vh",),
    parameters=parameters.cpu_bus,
    keep=("links*", "reset_line*", "pin_reset", "was_reset", "strobes*", "registers*", "decoder*"),
    designs=(
        Design("cu40025", ("bus=m68",)),
        Design("cu40025", ("bus=i80",)),
        Design("cu40025", ("bus=m68", "assume-init=4-bit"), clock="27MHz"),
        Design("cu40025", ("bus=i80",), clock="100MHz"),
    ),
    witnesses=2,
    many_clocks=True,
    faults=(
        Fault("driven in a write", "bus_driven_only_in_a_read", "strobes", "rested$q && reading", "rested$q && active"),
        Fault(
            "a strobe must last longer",
            "timely_strobe_counts",
            "strobes",
            "activity$q[0] || activity$q[2]",
            "activity$q[2]",
        ),
        Fault("no handshake", "ringing_counts_once", "strobes", "&& request$q == requests$q[1]", ""),
        Fault("copied too early", "no_byte_changed", "decoder", "if (sample)", "if (arrived)"),
        Fault(
            "every other strobe arrives",
            "no_byte_lost",
            "strobes",
            "arrived = sample",
            "arrived = requests$q[2] && sample",
        ),
        Fault(
            "a strobe arrives twice",
            "no_byte_repeated",
            "strobes",
            "requests$q[1] != requests$q[2]",
            "(requests$q[1] != requests$q[2] || requests$q[2])",
        ),
    ),
)

FLASH = Proof(
    name="flash",
    properties=("flash.vh",),
    lemmas=("flash_lemmas.vh",),
    parameters=parameters.flash,
    keep=(
        "decoder",
        "decoder.parser",
        "decoder.parser.stage",
        "decoder.parser.pulse",
        "decoder.font",
        "decoder.font.job",
        "decoder.font.link*",
    ),
    designs=(Design("cu20027"), Design("cu24043"), Design("cu24043", clock="25MHz", font_address=0x300000)),
    witnesses=1,
    stimulus="define_font.vh",
    faults=(
        Fault(
            "the bitstream is erased",
            "writes_stay_in_their_banks",
            "decoder.font.link",
            "outgoing = address_high;",
            "outgoing = 0;",
        ),
        Fault("chip erase", "only_known_commands", "decoder.font.link", "outgoing = 32'hab;", "outgoing = 32'hc7;"),
        Fault(
            "data changes with the clock",
            "pins_steady_at_the_clock",
            "decoder.font.link.spi",
            "bit_ends = sck &&",
            "bit_ends = running$q && !sck &&",
        ),
    ),
)

PROOFS = (
    GLASS,
    GLASS_WIRINGS,
    PROBE,
    CONSOLE,
    write_port("t", ["cu205", "cu20029"], WRITE_PORT_FAULTS),
    write_port("y", ["cu24043", "cu20027"], WRITE_PORT_FAULTS[-1:]),
    CPU_BUS,
    FLASH,
)
