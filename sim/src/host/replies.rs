use relight_constraints::Time;
use relight_hdl::{Design, Pins, Port, port};

use super::{Protocol, SerialFormat};

/// The pins that a [`ReplyListener`] reads.
pub(crate) const REPLY_PINS: u64 = port::SBUSY.mask() | port::PBUSY.mask() | port::UART_TX.mask();
/// The stop bit's place in a frame.
const STOP_BIT: u64 = 9;

/// Receives what the console or the probe image sends, or a Y-series module on SBUSY. Outside serial-out mode that pin
/// is a busy line, whose edges can look like a byte; a real byte is told apart by PBUSY, which is high throughout.
pub(crate) struct ReplyListener {
    format: SerialFormat,
    line: Port,
    pins: Pins,
    /// When the start bit began, and the bits sampled since.
    frame: Option<(Time, u64)>,
    marks: u16,
    bytes: Vec<u8>,
}

impl ReplyListener {
    /// None if the module cannot transmit.
    pub fn new(design: &Design) -> Option<Self> {
        let (format, line) = match design.probe() {
            Some(_) => (crate::probe::serial_format(), port::UART_TX),
            None => (SerialFormat::of(design.settings())?, Protocol::of(design.module()).reply_line?),
        };
        Some(Self::on(line, format))
    }

    /// None if the design has no console.
    pub fn of_console(design: &Design) -> Option<Self> {
        design.has_console().then(|| Self::on(port::UART_TX, crate::console::serial_format()))
    }

    fn on(line: Port, format: SerialFormat) -> Self {
        Self { format, line, pins: Pins::default(), frame: None, marks: 0, bytes: Vec::new() }
    }

    /// Call at every change of [`REPLY_PINS`].
    pub fn observe(&mut self, now: Time, pins: Pins) {
        let before = std::mem::replace(&mut self.pins, pins);
        let (bit_time, inverted, line) = (self.format.bit_time, self.format.inverted, self.line);
        let mark = |pins: Pins| pins.is_high(line) != inverted;
        while let Some((start, bit)) = self.frame.filter(|&(start, bit)| start + bit_time * bit + bit_time / 2 <= now) {
            self.marks |= u16::from(mark(before)) << bit;
            self.frame = (bit < STOP_BIT).then_some((start, bit + 1));
            if bit == STOP_BIT && mark(before) && self.marks & 1 == 0 {
                self.bytes.push((self.marks >> 1) as u8);
            }
        }
        if line == port::SBUSY && !(pins.is_high(port::PBUSY) && pins.is_high(port::RESET_N)) {
            self.frame = None;
        } else if self.frame.is_none() && mark(before) && !mark(pins) {
            (self.frame, self.marks) = (Some((now, 0)), 0);
        }
    }

    /// Drops a byte that a power cut has broken off.
    pub fn abandon(&mut self) {
        self.frame = None;
    }

    pub fn take(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }
}
