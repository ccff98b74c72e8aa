//! Jumpers and options, chosen when a design is made.

use relight_constraints::module::setting::*;
use relight_support::{Error, Result, choose};

use super::{BLINK_PERCENTS, Module, Parity, Series};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bus {
    M68,
    I80,
}

fn percent(text: &str) -> Option<u64> {
    text.trim().trim_end_matches('%').trim_end().parse().ok()
}

/// A value for each of a module's settings. A setting that the module lacks reads as off.
#[derive(Clone, Debug)]
pub struct Settings {
    module: &'static Module,
    values: Vec<String>,
}

impl Settings {
    pub fn factory(module: &'static Module) -> Self {
        Self { module, values: module.settings.iter().map(|setting| setting.values[0].to_owned()).collect() }
    }

    /// Letter case, and `_` for `-`, do not matter.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let what = format!("{} setting", self.module.part_number);
        let keys = self.module.settings.iter().map(|setting| setting.key).zip(0..);
        let index: usize = choose(&what, &key.replace('_', "-"), keys)?;
        let setting = &self.module.settings[index];
        if setting.key == VERSION.key {
            let version = value.trim();
            if version.len() != 4 || !version.chars().all(|c| c.is_ascii_alphanumeric() || c == '.') {
                return Err(Error::input("a version is four letters, digits or dots, such as F093"));
            }
            self.values[index] = version.to_owned();
            return Ok(());
        }
        if setting.key == BLINK_PERIOD.key {
            let percent = percent(value).filter(|percent| BLINK_PERCENTS.contains(percent));
            let refusal = || Error::input("a blink period is a whole percentage of the datasheet's, from 25% to 400%");
            self.values[index] = format!("{}%", percent.ok_or_else(refusal)?);
            return Ok(());
        }
        let values = setting.values.iter().map(|&value| (value, value));
        self.values[index] = choose(setting.key, &value.replace('_', "-"), values)?.to_owned();
        Ok(())
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.module.settings.iter().zip(&self.values).map(|(setting, value)| (setting.key, value.as_str()))
    }

    /// None on a module with no serial port.
    pub fn baud(&self) -> Option<u32> {
        self.get(BAUD.key)?.parse().ok()
    }

    pub fn parity(&self) -> Parity {
        match self.get(PARITY.key) {
            Some("even") => Parity::Even,
            Some("odd") => Parity::Odd,
            _ => Parity::None,
        }
    }

    /// None on a module with no CPU bus, and with the three-wire port.
    pub fn bus(&self) -> Option<Bus> {
        match self.get(BUS.key)? {
            "m68" => Some(Bus::M68),
            "i80" => Some(Bus::I80),
            _ => None,
        }
    }

    /// The U series' three-wire port takes the place of its CPU bus.
    pub fn three_wire(&self) -> bool {
        self.get(BUS.key) == Some("serial")
    }

    /// The bus width that `assume-init` starts with, if it is on. The three-wire port's is always 8.
    pub fn assumed_width(&self) -> Option<u8> {
        let width = self.get(ASSUME_INIT.key)?.strip_suffix("-bit")?.parse().ok()?;
        Some(if self.three_wire() { 8 } else { width })
    }

    pub fn synchronous_serial(&self) -> bool {
        self.changed(SERIAL)
    }

    /// SIN and SBUSY are inverted.
    pub fn serial_inverted(&self) -> bool {
        self.changed(SERIAL_POLARITY)
    }

    pub fn has_grey(&self) -> bool {
        self.get(GREY.key) == Some("on")
    }

    pub(crate) fn version(&self) -> &str {
        self.get(VERSION.key).unwrap_or_default()
    }

    /// Every blink's period, as a percentage of the datasheet's.
    pub fn blink_percent(&self) -> u64 {
        self.get(BLINK_PERIOD.key).and_then(percent).unwrap_or(100)
    }

    pub fn test_mode(&self) -> bool {
        self.changed(TEST)
    }

    pub fn has_console(&self) -> bool {
        self.changed(CONSOLE)
    }

    pub fn jumpers_on_pins(&self) -> bool {
        self.changed(JUMPERS)
    }

    pub fn datasheet_busy(&self) -> bool {
        self.changed(BUSY)
    }

    /// The levels on the `jumpers` port that give these settings.
    pub fn jumper_levels(&self) -> u8 {
        let baud =
            self.module.description().baud_by_jumpers.iter().rposition(|&rate| Some(rate) == self.baud()).unwrap_or(0)
                as u8;
        let open = |bit: u8, open: bool| u8::from(open) << bit;
        match self.module.series() {
            Series::T => {
                baud | open(3, self.parity() != Parity::Odd)
                    | open(4, self.parity() != Parity::None)
                    | open(
                        5,
                        self.changed(FONT) == self.module.dialect().is_some_and(|dialect| dialect.font_jumper_inverted),
                    )
            }
            Series::U => {
                open(0, self.bus() != Some(Bus::I80)) | open(1, !self.changed(RESET_PIN)) | open(2, !self.test_mode())
            }
            Series::Y => baud | open(2, !self.test_mode()) | open(3, !self.synchronous_serial()),
        }
    }

    /// The bits of the `jumpers` port that are read: none unless they are on pins, and never a fixed parity's.
    pub(crate) fn jumpers_read(&self) -> u8 {
        match self.module.description().fixed_parity {
            _ if !self.jumpers_on_pins() => 0,
            Some(_) => 0b10_0111,
            None => 0b11_1111,
        }
    }

    /// Whether a two-way setting differs from the factory's.
    fn changed(&self, setting: Setting) -> bool {
        self.get(setting.key).is_some_and(|value| value != setting.values[0])
    }
}
