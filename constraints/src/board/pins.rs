use std::collections::HashMap;
use std::fmt;

use relight_support::{Entry, Result, Table, quote};

use super::{Family, prose};
use crate::tube::Level;

const LONGEST_PIN_NAME: usize = 8;
/// More than any FPGA has.
const MOST_PINS: usize = 2_000;

/// An FPGA pin or ball, such as `35` or `AB13`: upper-case letters and digits only.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pin(String);

impl fmt::Display for Pin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

/// A free FPGA pin, and where a user finds it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeaderPin {
    pub pin: Pin,
    pub header: String,
    /// None if the board file does not number this header.
    pub position: Option<usize>,
}

impl HeaderPin {
    /// Such as `PMOD1A 7`.
    pub fn label(&self) -> String {
        self.position.map_or_else(|| self.header.clone(), |position| format!("{} {position}", self.header))
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlashPins {
    pub cs_n: Pin,
    /// None on an ECP5 whose flash is on its configuration clock, which only `USRMCLK` reaches.
    pub sck: Option<Pin>,
    pub mosi: Pin,
    pub miso: Pin,
}

/// The board's USB serial port, named from the FPGA's side.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Serial {
    pub rx: Pin,
    pub tx: Pin,
}

/// The buttons that step the probe image.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Buttons {
    pub j: Option<Pin>,
    pub k: Option<Pin>,
    pub back: Option<Pin>,
    pub pressed: Level,
    /// None for the 3.3 V of every other pin.
    pub io_standard: Option<&'static str>,
}

/// An LED that nothing else uses, for the console.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Led {
    pub pin: Pin,
    pub lit: Level,
    /// None for the 3.3 V of every other pin.
    pub io_standard: Option<&'static str>,
}

/// Reads pin names, and refuses a pin's second use.
#[derive(Clone, Default)]
pub(super) struct PinReader<'a> {
    claimed: HashMap<Pin, Entry<'a>>,
    /// The flash's clock and data pins, which the serial port may claim again.
    shareable: Vec<Pin>,
}

impl<'a> PinReader<'a> {
    pub fn claim(&mut self, entry: &Entry<'a>) -> Result<Pin> {
        self.claim_named(&entry.text()?, entry)
    }

    fn claim_named(&mut self, name: &str, entry: &Entry<'a>) -> Result<Pin> {
        let plain = name.len() <= LONGEST_PIN_NAME && name.chars().all(|c| c.is_ascii_alphanumeric());
        if !plain || !name.ends_with(|c: char| c.is_ascii_digit()) {
            return Err(entry.error(format!("{} is not an FPGA pin; write it like 35 or J3", quote(name))));
        }
        if self.claimed.len() == MOST_PINS {
            return Err(entry.error(format!("the board passes the limit of {MOST_PINS} pins here")));
        }
        let pin = Pin(name.to_uppercase());
        match self.claimed.insert(pin.clone(), entry.clone()) {
            Some(first) => Err(entry.error(format!("pin {pin} is already used at {}; keep one use", first.place()))),
            None => Ok(pin),
        }
    }

    /// All four pins, or none.
    pub fn flash(&mut self, table: &Table<'a>, family: Family) -> Result<Option<FlashPins>> {
        if ["cs_n", "sck", "mosi", "miso"].iter().all(|key| table.get(key).is_none()) {
            return Ok(None);
        }
        let sck = table.require("sck")?;
        let through_primitive = family == Family::Ecp5 && sck.text()?.eq_ignore_ascii_case("USRMCLK");
        let pins = FlashPins {
            cs_n: self.claim(table.require("cs_n")?)?,
            sck: if through_primitive { None } else { Some(self.claim(sck)?) },
            mosi: self.claim(table.require("mosi")?)?,
            miso: self.claim(table.require("miso")?)?,
        };
        self.shareable = pins.sck.iter().chain([&pins.mosi, &pins.miso]).cloned().collect();
        Ok(Some(pins))
    }

    pub fn serial(&mut self, table: &Table<'a>) -> Result<Serial> {
        let of_flash: Vec<_> = self.shareable.iter().filter_map(|pin| self.claimed.remove_entry(pin)).collect();
        let serial = Serial { rx: self.claim(table.require("rx")?)?, tx: self.claim(table.require("tx")?)? };
        self.claimed.extend(of_flash);
        table.finish()?;
        Ok(serial)
    }

    pub fn buttons(&mut self, table: &Table<'a>) -> Result<Buttons> {
        let buttons = Buttons {
            j: table.optional("j", |entry| self.claim(entry))?,
            k: table.optional("k", |entry| self.claim(entry))?,
            back: table.optional("back", |entry| self.claim(entry))?,
            pressed: Level::parse(table.require("pressed")?)?,
            io_standard: io_standard(table)?,
        };
        table.finish()?;
        Ok(buttons)
    }

    pub fn led(&mut self, table: &Table<'a>) -> Result<Led> {
        let (pin, lit) = (self.claim(table.require("pin")?)?, Level::parse(table.require("lit")?)?);
        let led = Led { pin, lit, io_standard: io_standard(table)? };
        table.finish()?;
        Ok(led)
    }

    /// Each header's `pins` lists its positions in order, with `-` for one that is not a free pin.
    pub fn headers(&mut self, list: &Entry<'a>) -> Result<Vec<HeaderPin>> {
        let mut free = Vec::new();
        for entry in list.list()? {
            let table = entry.table()?;
            let header = prose(table.require("name")?)?;
            let first: Option<u16> = table.optional("first", Entry::number)?;
            let pins = table.require("pins")?;
            let text = pins.text()?.replace(',', " ");
            for (index, name) in text.split_whitespace().enumerate().filter(|(_, name)| *name != "-") {
                let position = first.map(|first| usize::from(first) + index);
                free.push(HeaderPin { pin: self.claim_named(name, pins)?, header: header.clone(), position });
            }
            table.finish()?;
        }
        Ok(free)
    }
}

fn io_standard(table: &Table) -> Result<Option<&'static str>> {
    let standards = ["LVCMOS33", "LVCMOS25", "LVCMOS18", "LVCMOS15", "LVCMOS12"].map(|name| (name, name));
    table.optional("io_standard", |entry| entry.choose(standards))
}

/// Pins with spaces or commas between, each named once.
pub(super) fn several(entry: &Entry) -> Result<Vec<Pin>> {
    let mut reader = PinReader::default();
    entry.text()?.replace(',', " ").split_whitespace().map(|name| reader.claim_named(name, entry)).collect()
}

/// `free` in the order that `entry` gives.
pub(super) fn reordered(free: &[HeaderPin], entry: &Entry) -> Result<Vec<HeaderPin>> {
    let find = |pin: &Pin| {
        let found = free.iter().find(|free| free.pin == *pin).cloned();
        found.ok_or_else(|| entry.error(format!("pin {pin} is on no `header`; add it there or remove it here")))
    };
    several(entry)?.iter().map(find).collect()
}
