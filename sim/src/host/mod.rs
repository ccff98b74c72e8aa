//! What hosts do to the pins, as waveforms that a bench can play.

mod cpu_bus;
mod link;
mod parallel;
mod protocol;
mod register_link;
mod replies;
mod serial;
mod synchronous;
mod three_wire;
mod waveform;

use relight_hdl::{Design, Pins, port};

pub use cpu_bus::BusCycles;
pub use link::ByteLink;
pub use parallel::WriteTiming;
pub use protocol::{Parallel, Protocol, Wires};
pub use register_link::RegisterLink;
pub(crate) use replies::{REPLY_PINS, ReplyListener};
pub use serial::SerialFormat;
pub use synchronous::SyncTiming;
pub use waveform::{Change, Waveform};

/// The inputs of a module whose host is silent. Data pins and `cs_n` rest low.
pub fn resting_levels(design: &Design) -> Pins {
    if design.probe().is_some() {
        return Pins::default().with(port::UART_RX, true);
    }
    let pins = Pins::default().with(port::JUMPERS, design.settings().jumper_levels());
    let pins = pins.with(port::UART_RX, design.has_console());
    Wires::of(design).rest_high.iter().fold(pins, |pins, &port| pins.with(port, true))
}

/// The inputs that clock data in as they return to rest.
pub fn strobes(design: &Design) -> u64 {
    Wires::of(design).strobes.iter().fold(0, |mask, port| mask | port.mask())
}

/// The datasheet's shortest pulse on /RESET. None if the module has no such pin.
pub fn reset_pulse(design: &Design) -> Option<Waveform> {
    let length = Protocol::of(design.module()).reset?;
    Some(Waveform::default().set(port::RESET_N, false).hold(length).set(port::RESET_N, true))
}
