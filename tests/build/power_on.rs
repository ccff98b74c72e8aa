//! Hosts that start at the very time that `wiring.md` gives, and never look at a busy line.

use relight::constraints::Time;
use relight::hdl::module::{CU40025, MODULES, SHIPPED};
use relight::hdl::{Bus, Design, Module, Series, port};
use relight::sim::host::{BusCycles, SerialFormat, Waveform, WriteTiming};

use crate::common;
use crate::folder::Folder;

/// What an HD44780's datasheet tells a host to leave after most instructions.
const INSTRUCTION: Time = Time::us(37);

/// What `wiring.md` says of a build.
struct Promise {
    page: String,
    /// From power-on.
    ready: Time,
    /// When the gateware starts, and so the simulation.
    loaded: Time,
}

impl Promise {
    fn of(module: &Module, board: &str) -> Self {
        let folder = Folder::new();
        folder.relight(&format!("verilog {} --board {board} -o .", module.short_name)).done();
        let page = folder.text("wiring.md");
        let time = |before, after| page.split_once(before).unwrap().1.split_once(after).unwrap().0.parse().unwrap();
        Self { ready: time("About **", "**"), loaded: time("The FPGA loads in ", ","), page }
    }

    fn wait(&self) -> Time {
        self.ready - self.loaded
    }
}

/// The top row, after a host that starts `wait` after the gateware.
fn first_row(design: &Design, wait: Time, host: &Waveform) -> String {
    let mut bench = common::bench(design);
    bench.wait(wait).unwrap();
    bench.play(host).unwrap();
    let picture = bench.snap().unwrap();
    assert!(bench.violations().is_empty(), "{:?}", bench.violations());
    picture.trimmed_text().first().copied().unwrap_or_default().to_owned()
}

fn in_turn(steps: impl IntoIterator<Item = Waveform>) -> Waveform {
    steps.into_iter().fold(Waveform::default(), |host, step| host.then(&step))
}

fn write(is_data: bool, value: u8) -> Waveform {
    BusCycles(Bus::M68).write(is_data, value).hold(INSTRUCTION)
}

fn in_nibbles(is_data: bool, bytes: &[u8]) -> Waveform {
    in_turn(bytes.iter().flat_map(|byte| [write(is_data, byte & 0xF0), write(is_data, byte << 4)]))
}

/// A host whose very first byte must be taken for the screen to read `Ok`.
fn hasty_host(module: &Module) -> Waveform {
    match WriteTiming::of(module) {
        Some(timing) => {
            let bytes = b"Ok".map(|byte| timing.write(byte).hold(module.character_time().unwrap()));
            Waveform::default().set(port::CS_N, false).then(&in_turn(bytes))
        }
        None => in_turn([write(true, b'O'), write(true, b'k'), write(false, 0x0C)]),
    }
}

#[test]
fn on_the_icestick_every_t_and_u_module_takes_a_first_byte_within_15_ms_of_power_on() {
    for module in SHIPPED.iter().filter(|module| module.series() != Series::Y) {
        let (promise, design, name) = (Promise::of(module, "icestick"), common::design(module, ""), module.part_number);
        // Lattice's figure for an HX1K, from its power-on reset.
        assert!(promise.loaded >= Time::ms(13) && promise.ready < Time::ms(15), "{}", promise.page);
        assert_eq!(first_row(&design, promise.wait(), &hasty_host(module)), "Ok", "{name}");
        assert_ne!(first_row(&design, Time::ZERO, &hasty_host(module)), "Ok", "{name} lost nothing while it started");
        if let Some(format) = SerialFormat::of(design.settings()).filter(|_| module.series() == Series::T) {
            assert_eq!(
                first_row(&design, promise.wait(), &in_turn(b"Ok".map(|byte| format.send(byte)))),
                "Ok",
                "{name}"
            );
        }
    }
}

#[test]
fn on_the_icestick_an_hd44780_initialisation_is_heard_without_assume_init() {
    let (wait, design) = (Promise::of(&CU40025, "icestick").wait(), common::design(&CU40025, ""));
    let by_instruction = [(0x30, Time::us(4_100)), (0x30, Time::us(100)), (0x30, Time::ZERO)];
    let by_instruction = in_turn(by_instruction.map(|(value, pause)| write(false, value).hold(pause)));
    // The second trusts the power-on state, so one lost strobe would put every nibble out of step.
    for start in [by_instruction, Waveform::default()] {
        let set_up = [write(false, 0x20), in_nibbles(false, &[0x28, 0x08, 0x01]).hold(Time::us(1_520))];
        let host = start.then(&in_turn(set_up)).then(&in_nibbles(false, &[0x06, 0x0C])).then(&in_nibbles(true, b"Ok"));
        assert_eq!(first_row(&design, wait, &host), "Ok");
    }
}

#[test]
fn the_y_series_is_idle_as_soon_as_wiring_says() {
    for module in MODULES.iter().filter(|module| module.series() == Series::Y) {
        let mut bench = common::bench(&common::design(module, ""));
        bench.wait_for(port::IDLE, true).unwrap();
        assert!(bench.now() <= Promise::of(module, "icebreaker").wait(), "{}: {}", module.part_number, bench.now());
    }
}

#[test]
fn assume_init_is_advised_on_a_slow_board_and_warned_of_on_a_quick_one() {
    let folder = Folder::new().with_stand_ins();
    for (board, advice, is_quick) in
        [("icestick", "Leave `assume-init` off", true), ("upduino", "or set `assume-init`", false)]
    {
        assert!(Promise::of(&CU40025, board).page.contains(advice), "{board}");
        let warns = |value: &str| {
            let outcome = folder.relight_alone(&format!("build cu40025 --board {board} --set assume-init={value}"));
            outcome.done().stderr.contains("`assume-init` can put")
        };
        assert_eq!([warns("off"), warns("4-bit")], [false, is_quick], "{board}");
    }
}
