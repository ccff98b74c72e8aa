//! The U series' instructions, and its pairs of nibbles.

use relight_constraints::Time;
use relight_hdl::Settings;

use super::{Decoded, Meaning};

#[derive(Default)]
pub(super) struct Registers {
    /// On the three-wire port, whatever a function set says.
    pub always_wide: bool,
    narrow: bool,
    /// The first half of a byte, and its time.
    high_nibble: Option<(Time, u8)>,
    brightness_armed: bool,
    in_glyphs: bool,
    has_function_set: bool,
    has_display_control: bool,
    wrote_data: bool,
    data_came_first: bool,
}

impl Registers {
    pub fn new(settings: &Settings) -> Self {
        let assumed_width = settings.assumed_width();
        let assumed = assumed_width.is_some();
        Self {
            always_wide: settings.three_wire(),
            narrow: assumed_width == Some(4),
            has_function_set: assumed,
            has_display_control: assumed,
            ..Self::default()
        }
    }

    pub fn reset(&mut self) {
        (self.narrow, self.high_nibble, self.brightness_armed, self.in_glyphs) = (false, None, false, false);
    }

    pub fn missed_initialisation(&self) -> Option<&'static str> {
        let stays_dark = self.wrote_data && !self.has_display_control;
        let first = self.data_came_first.then_some("data comes before any function set");
        first.or(stays_dark.then_some("nothing turns the display on"))
    }

    pub fn write(&mut self, at: Time, rs: bool, bus: u8, deliberate: bool) -> Option<Decoded> {
        let (at, byte) = self.gather(at, bus)?;
        let armed = std::mem::take(&mut self.brightness_armed);
        self.wrote_data |= rs && deliberate;
        self.data_came_first |= self.wrote_data && !self.has_function_set;
        let meaning = match rs {
            true if armed => Meaning::Command(format!("brightness {} %", 100 - 25 * (byte & 3))),
            true if self.in_glyphs => Meaning::Run("CG RAM data"),
            true => Meaning::Text,
            false => Meaning::Command(self.instruction(byte)),
        };
        Some(Decoded { at, bytes: vec![byte], meaning })
    }

    pub fn read(&mut self, at: Time, rs: bool, bus: u8) -> Option<Decoded> {
        let (at, byte) = self.gather(at, bus)?;
        Some(Decoded { at, bytes: vec![byte], meaning: Meaning::Run(if rs { "read data" } else { "read status" }) })
    }

    pub fn abandon(&mut self) -> Option<Decoded> {
        let (at, nibble) = self.high_nibble.take()?;
        Some(Decoded { at, bytes: vec![nibble], meaning: Meaning::Command("half a byte".into()) })
    }

    fn gather(&mut self, at: Time, bus: u8) -> Option<(Time, u8)> {
        match self.high_nibble.take() {
            Some((at, high)) => Some((at, high | bus >> 4)),
            None if self.narrow && !self.always_wide => self.high_nibble.replace((at, bus & 0xF0)),
            None => Some((at, bus)),
        }
    }

    fn instruction(&mut self, byte: u8) -> String {
        let pick = |bit: u8, clear: &'static str, set: &'static str| if byte >> bit & 1 != 0 { set } else { clear };
        match byte {
            0x01..=0x03 | 0x40.. => self.in_glyphs = (0x40..0x80).contains(&byte),
            0x08..=0x0F => self.has_display_control = true,
            0x20..=0x3F => (self.narrow, self.brightness_armed, self.has_function_set) = (byte < 0x30, true, true),
            _ => {}
        }
        let on = |bit| pick(bit, "off", "on");
        match byte {
            0x00 => "no operation".into(),
            0x01 => "display clear".into(),
            0x02..=0x03 => "cursor home".into(),
            0x04..=0x07 => format!("entry mode set: {}, shift {}", pick(1, "decrement", "increment"), on(0)),
            0x08..=0x0F => format!("display {}, cursor {}, blink {}", on(2), on(1), on(0)),
            0x10..=0x1F => format!("{} shift {}", pick(3, "cursor", "display"), pick(2, "left", "right")),
            0x20..=0x3F => format!("function set: {}-bit", pick(4, "4", "8")),
            0x40..=0x7F => format!("set CG RAM address {:02X}h", byte & 0x3F),
            0x80.. => format!("set DD RAM address {:02X}h", byte & 0x7F),
        }
    }
}
