//! The jumpers and options that a module offers.

use super::{Description, HostPort, Parity, Series};

/// One setting that a module offers.
#[derive(Clone, Copy, Debug)]
pub struct Setting {
    pub key: &'static str,
    /// The first is the factory's.
    pub values: &'static [&'static str],
    pub about: &'static str,
}

const fn setting(key: &'static str, values: &'static [&'static str], about: &'static str) -> Setting {
    Setting { key, values, about }
}

/// Its values are the module's own.
pub const BAUD: Setting = setting("baud", &[], "serial rate");
pub const PARITY: Setting = setting("parity", &["even", "odd", "none"], "serial parity");
pub const FONT: Setting = setting("font", &["international", "katakana"], "character table after power-on");
pub const TEST: Setting = setting("test", &["off", "on"], "start in test mode");
pub const JUMPERS: Setting = setting("jumpers", &["built-in", "pins"], "use these settings, or read real jumpers");
pub const BUSY: Setting = setting("busy", &["fast", "datasheet"], "free the host at once, or as late as the original");
/// `serial` is the three-wire port, where there is one.
pub const BUS: Setting = setting("bus", &["m68", "i80", "serial"], "kind of CPU bus");
pub const RESET_PIN: Setting = setting("reset-pin", &["off", "on"], "obey /RESET");
pub const ASSUME_INIT: Setting =
    setting("assume-init", &["off", "4-bit", "8-bit"], "start at this width with the display on");
pub const SERIAL: Setting = setting("serial", &["async", "sync"], "kind of serial port");
pub const SERIAL_POLARITY: Setting =
    setting("serial-polarity", &["normal", "inverted"], "behind an RS-232 transceiver, or a plain buffer");
pub const GREY: Setting = setting("grey", &["on", "off"], "grey levels; off shows levels 2 to 8 alike");
pub const BLINK_PERIOD: Setting =
    setting("blink-period", &["100%"], "of the datasheet's: 25% to 400%, to match an original");
pub const CONSOLE: Setting =
    setting("console", &["off", "on"], "report to `relight monitor` on the board's serial port, and blink its LED");
pub const VERSION: Setting =
    setting("version", &["F093"], "firmware version reported: any four letters, digits or dots");

impl Description {
    /// The settings that it offers. The list is never freed, so make it once.
    pub fn leak_settings(&self) -> &'static [Setting] {
        let baud = || {
            let mut rates: Vec<&str> = Vec::new();
            for rate in self.baud_by_jumpers.iter().rev().map(u32::to_string) {
                if !rates.contains(&rate.as_str()) {
                    rates.push(rate.leak());
                }
            }
            Setting { values: rates.leak(), ..BAUD }
        };
        let parities = match self.fixed_parity {
            Some(Parity::Even) => &["even"],
            Some(Parity::Odd) => &["odd"],
            Some(Parity::None) => &["none"],
            None => PARITY.values,
        };
        let buses = if self.three_wire { BUS.values } else { &BUS.values[..2] };
        let mut settings = match self.series {
            Series::T => vec![baud(), Setting { values: parities, ..PARITY }, FONT, TEST, JUMPERS, BUSY],
            Series::U => vec![Setting { values: buses, ..BUS }, RESET_PIN, TEST, JUMPERS, ASSUME_INIT],
            Series::Y => {
                let sync = self.host_ports.contains(&HostPort::Sync).then_some(SERIAL);
                let serial = [baud()].into_iter().chain(sync).chain(self.rs232.then_some(SERIAL_POLARITY));
                serial.chain([TEST, JUMPERS, BUSY, GREY, VERSION]).collect()
            }
        };
        settings.extend([BLINK_PERIOD, CONSOLE]);
        settings.leak()
    }
}
