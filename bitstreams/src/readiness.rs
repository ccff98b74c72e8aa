//! The time from power-on until a build takes a host's first byte.

use relight_constraints::board::Board;
use relight_constraints::{Frequency, Time};
use relight_hdl::Series;

use crate::circuit::Circuit;
use crate::family;

/// The least that hosts wait after power-on, as the HD44780's datasheet tells them to.
pub const HOST_WAIT: Time = Time::ms(15);

/// The wait for block RAM, and a little more.
const ASLEEP: Time = Time::us(20);
/// The first clear takes a cycle for each of at most 256 bytes, and a few more.
const CLEAR_CYCLES: u64 = 300;
/// Both banks of the flash font may have to be checked.
const WITH_FLASH_FONT: Time = Time::ms(7);

/// From the FPGA's start until a host that does not look at a busy line may write, at most.
pub fn start_up(series: Series, clock: Frequency) -> Time {
    match series {
        Series::Y => WITH_FLASH_FONT,
        _ => round_up(ASLEEP + clock.duration_of(CLEAR_CYCLES), Time::us(100)),
    }
}

/// From the end of the FPGA's power-on reset to its start.
pub struct Loading {
    pub bits: u64,
    pub rate: Frequency,
    /// The board's delay, and then the bits at the rate.
    pub worked_out: Time,
    /// That, or the maker's own figure if it is longer.
    pub time: Time,
}

impl Loading {
    /// `bits` is a finished bitstream's. An iCE40's length is known without one.
    pub fn of(board: &Board, bits: Option<u64>) -> Option<Self> {
        let configuration = &board.configuration;
        let bits = bits.or_else(|| Some(8 * family::die(board)?.bitstream_bytes))?;
        let rate = configuration.rate?;
        let worked_out = round_up(configuration.delay.unwrap_or(Time::ZERO) + rate.duration_of(bits), Time::ms(1));
        Some(Self { bits, rate, worked_out, time: worked_out.max(configuration.quoted.unwrap_or(Time::ZERO)) })
    }

    /// Whether `circuit` is then ready before any host speaks.
    pub fn is_in_time_for(&self, circuit: &Circuit) -> bool {
        self.time + circuit.start_up < HOST_WAIT
    }
}

/// Some if `assume-init` guesses at an initialisation that this board would hear.
pub fn needless_guess_warning(circuit: &Circuit, board: &Board) -> Option<String> {
    let guesses = circuit.settings.assumed_width().is_some() && !circuit.is_probe;
    let loading = Loading::of(board, None).filter(|loading| guesses && loading.is_in_time_for(circuit))?;
    Some(format!(
        "the {} is ready {} after power-on, so it hears a host that waits {HOST_WAIT}, and `assume-init` can put such a \
         host out of step; leave it off unless the host starts sooner or is powered first",
        board.name,
        loading.time + circuit.start_up
    ))
}

fn round_up(time: Time, step: Time) -> Time {
    step * time.as_ps().div_ceil(step.as_ps())
}
