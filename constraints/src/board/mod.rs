//! A board file: the FPGA, its clock, and which of its pins a user can reach.
//!
//! Every name that goes on into Verilog, a pin file or a tool's arguments is checked to be one plain word.

mod fpga;
mod pins;

use std::path::Path;

use relight_support::{Entry, Result, Source, Table, choose};

pub use fpga::{Family, Fpga};
pub use pins::{Buttons, FlashPins, HeaderPin, Led, Pin, Serial};

use crate::{Frequency, Time};
use pins::PinReader;

/// The newest board file format.
pub const FORMAT: u32 = 1;

/// The shipped board files, by name.
pub const SHIPPED: &[(&str, &str)] = &[
    ("icebreaker", include_str!("../../boards/icebreaker.toml")),
    ("icestick", include_str!("../../boards/icestick.toml")),
    ("upduino", include_str!("../../boards/upduino.toml")),
    ("hx8k-breakout", include_str!("../../boards/hx8k-breakout.toml")),
    ("ulx3s", include_str!("../../boards/ulx3s.toml")),
    ("tang-nano-9k", include_str!("../../boards/tang-nano-9k.toml")),
    ("xem6010", include_str!("../../boards/xem6010.toml")),
];

const LONGEST_WORD: usize = 40;

/// A checked board file: no FPGA pin has two uses, except that a button may share a header pin, and the serial
/// port the flash's clock and data pins.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Board {
    pub name: String,
    pub title: String,
    pub fpga: Fpga,
    pub clock_pin: Pin,
    pub clock: Frequency,
    /// The free pins, in the order in which they are handed out.
    pub header: Vec<HeaderPin>,
    /// The same pins in the order of an older pinout, for projects that were wired to it.
    pub pinout_1: Option<Vec<HeaderPin>>,
    /// Pins that every build drives high.
    pub hold_high: Vec<Pin>,
    pub flash: Flash,
    pub configuration: Configuration,
    pub serial: Option<Serial>,
    pub led: Option<Led>,
    pub buttons: Option<Buttons>,
    pub loader: Option<Loader>,
    /// openFPGALoader's name for the cable, where it is not the usual one of a [`Loader::Board`].
    pub loader_cable: Option<String>,
    /// What a user must know before wiring this board.
    pub notes: Vec<String>,
}

/// The SPI flash that keeps a user's font.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flash {
    /// None for an outside chip, on header pins.
    pub pins: Option<FlashPins>,
    pub font_address: u32,
    /// The bitstream is in the same chip, from address 0.
    pub holds_bitstream: bool,
}

/// How the FPGA loads its bitstream at power-on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Configuration {
    /// From the end of its power-on reset to the first bit.
    pub delay: Option<Time>,
    /// Bits a second.
    pub rate: Option<Frequency>,
    /// The maker's own figure for the whole.
    pub quoted: Option<Time>,
    /// Where these come from.
    pub about: Option<String>,
    /// Pins that the FPGA may drive or read meanwhile.
    pub pins: Vec<Pin>,
}

/// openFPGALoader's name for the board, or for the cable that reaches it.
#[derive(Clone, Debug, PartialEq)]
pub enum Loader {
    Board(String),
    Cable(String),
}

impl Board {
    /// A shipped board's name, or the path of a board file, which if relative starts from `folder`.
    pub fn find(name: &str, folder: &Path) -> Result<Self> {
        let name = name.trim();
        if Self::is_path(name) { Self::read(&folder.join(name)) } else { Self::shipped(name) }
    }

    /// Whether [`Self::find`] takes `name` for a path.
    pub fn is_path(name: &str) -> bool {
        name.contains(['/', '\\', '.'])
    }

    pub fn shipped(name: &str) -> Result<Self> {
        let text = choose("board", &name.replace('_', "-"), SHIPPED.iter().copied())?;
        Self::parse(&Source::new(name, text))
    }

    /// The flash's select, if the serial port is on the flash's other wires. It must be high while that port is used.
    pub fn select_of_shared_flash(&self) -> Option<&Pin> {
        let (flash, serial) = self.flash.pins.as_ref().zip(self.serial.as_ref())?;
        let wires = [flash.sck.as_ref(), Some(&flash.mosi), Some(&flash.miso)];
        [&serial.rx, &serial.tx].iter().any(|pin| wires.contains(&Some(pin))).then_some(&flash.cs_n)
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&Source::read(path, Table::LIMIT)?)
    }

    pub fn parse(source: &Source) -> Result<Self> {
        let file = Table::parse(source, FORMAT)?;
        let name = word(file.require("name")?, "-_")?.to_lowercase();
        let fpga = Fpga::parse(&file.require("fpga")?.table()?)?;
        let mut pins = PinReader::default();
        let clock = file.require("clock")?.table()?;
        let list = |key| file.optional(key, Entry::list).map(Option::unwrap_or_default);
        let (loader, loader_cable) = file.optional("loader", Loader::parse)?.unzip();
        let mut board = Self {
            title: file.optional("title", prose)?.unwrap_or_else(|| name.clone()),
            name,
            clock_pin: pins.claim(clock.require("pin")?)?,
            clock: clock.require("frequency")?.parse()?,
            hold_high: list("hold_high")?.iter().map(|entry| pins.claim(entry)).collect::<Result<_>>()?,
            flash: Flash::parse(&file.require("flash")?.table()?, fpga.family, &mut pins)?,
            configuration: file.optional("configuration", Configuration::parse)?.unwrap_or_default(),
            serial: file.optional("serial", |entry| pins.serial(&entry.table()?))?,
            led: file.optional("led", |entry| pins.led(&entry.table()?))?,
            buttons: file.optional("buttons", |entry| pins.clone().buttons(&entry.table()?))?,
            header: pins.headers(file.require("header")?)?,
            pinout_1: None,
            loader,
            loader_cable: loader_cable.flatten(),
            notes: list("notes")?.iter().map(prose).collect::<Result<_>>()?,
            fpga,
        };
        board.pinout_1 = file.optional("pinout_1", |entry| pins::reordered(&board.header, entry))?;
        clock.finish()?;
        file.finish()?;
        Ok(board)
    }
}

impl Flash {
    /// The font's two erase sectors.
    const FONT_SIZE: u32 = 8 << 10;
    /// What a three-byte address reaches.
    const LARGEST: u32 = 16 << 20;

    fn parse<'a>(table: &Table<'a>, family: Family, pins: &mut PinReader<'a>) -> Result<Self> {
        let address = table.require("font_address")?;
        let flash = Self {
            font_address: address.number()?,
            holds_bitstream: table.require("holds_bitstream")?.flag()?,
            pins: pins.flash(table, family)?,
        };
        if !flash.font_address.is_multiple_of(Self::FONT_SIZE) || flash.font_address >= Self::LARGEST {
            let (step, end) = (Self::FONT_SIZE, Self::LARGEST);
            return Err(address.error(format!("`font_address` must be a multiple of {step:#x} below {end:#x}")));
        }
        table.finish()?;
        Ok(flash)
    }
}

impl Configuration {
    fn parse(entry: &Entry) -> Result<Self> {
        let table = entry.table()?;
        let configuration = Self {
            delay: table.optional("delay", Entry::parse)?,
            rate: table.optional("rate", Entry::parse)?,
            quoted: table.optional("quoted", Entry::parse)?,
            about: table.optional("about", prose)?,
            pins: table.optional("pins", pins::several)?.unwrap_or_default(),
        };
        table.finish()?;
        Ok(configuration)
    }
}

impl Loader {
    /// With the cable, if it is given beside a board.
    fn parse(entry: &Entry) -> Result<(Self, Option<String>)> {
        let table = entry.table()?;
        let name = |key| table.optional(key, |entry| word(entry, "-_."));
        let names = (name("board")?, name("cable")?);
        table.finish()?;
        match names {
            (Some(board), cable) => Ok((Self::Board(board), cable)),
            (None, Some(cable)) => Ok((Self::Cable(cable), None)),
            _ => Err(table.error("`loader` needs `board`, `cable` or both, as openFPGALoader lists them")),
        }
    }
}

/// A name that is safe in any script: a letter or digit, then those or `marks`.
fn word(entry: &Entry, marks: &str) -> Result<String> {
    let text = entry.text()?;
    let sound = text.len() <= LONGEST_WORD
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || marks.contains(c));
    if !sound {
        let marks = if marks.is_empty() { String::new() } else { format!(", or `{marks}` after the first") };
        return Err(entry.error(format!("`{}` must be up to {LONGEST_WORD} letters and digits{marks}", entry.key())));
    }
    Ok(text)
}

/// Text for people, on one line.
fn prose(entry: &Entry) -> Result<String> {
    let text = entry.text()?.replace(char::is_control, " ");
    Ok(text.split_whitespace().collect::<Vec<_>>().join(" "))
}
