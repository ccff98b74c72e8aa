use relight_support::{Entry, Result, Table};

use crate::{Frequency, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Low,
    High,
}

impl Level {
    pub fn is_high(self) -> bool {
        self == Self::High
    }

    /// As files spell it.
    pub fn name(self) -> &'static str {
        if self.is_high() { "high" } else { "low" }
    }

    pub(crate) fn parse(entry: &Entry) -> Result<Self> {
        entry.choose([Self::High, Self::Low].map(|level| (level.name(), level)))
    }
}

/// A shift-register driver. It takes data on the rising clock edge, and a 1 turns an output on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Driver {
    pub max_clock: Frequency,
    pub clock_idle: Level,
    pub setup: Time,
    pub hold: Time,
    pub latch_width: Time,
    /// The level at which the latch follows the shift register.
    pub latch_active: Level,
    /// The level that turns every output off.
    pub blank_active: Level,
}

/// A known driver chip, and how far its figures have been checked.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    pub checked: &'static str,
    pub driver: Driver,
}

/// For figures that nobody has checked: slower than any such chip is likely to need.
const CAUTIOUS: Driver = Driver {
    max_clock: Frequency::mhz(1),
    clock_idle: Level::Low,
    setup: Time::ns(250),
    hold: Time::ns(250),
    latch_width: Time::ns(500),
    latch_active: Level::High,
    blank_active: Level::High,
};

pub const PRESETS: &[Preset] = &[
    Preset {
        name: "noritake-cig",
        checked: "from the maker's application notes",
        driver: Driver {
            max_clock: Frequency::khz(3_300),
            clock_idle: Level::High,
            setup: Time::ns(100),
            hold: Time::ns(150),
            latch_width: Time::ns(300),
            ..CAUTIOUS
        },
    },
    Preset {
        name: "max6921",
        checked: "clock rate and polarities from its datasheet; setup, hold and latch width are unchecked",
        driver: Driver {
            max_clock: Frequency::mhz(5),
            setup: Time::ns(100),
            hold: Time::ns(100),
            latch_width: Time::ns(300),
            ..CAUTIOUS
        },
    },
    Preset {
        name: "sn75518",
        checked: "unchecked: clock rate and polarities as other projects use it; blank is the pin named STROBE",
        driver: CAUTIOUS,
    },
    Preset {
        name: "hv5812",
        checked: "unchecked: check every figure and the blank polarity; latch is the pin named STROBE",
        driver: CAUTIOUS,
    },
];

impl Driver {
    /// A `preset` whose figures other keys may override, or every key.
    pub(super) fn parse(table: &Table) -> Result<Self> {
        let presets = PRESETS.iter().map(|preset| (preset.name, preset.driver));
        let preset = table.optional("preset", |entry| entry.choose(presets))?;
        let driver = Self {
            max_clock: figure(table, "max_clock", preset.map(|chip| chip.max_clock), Entry::parse)?,
            clock_idle: figure(table, "clock_idle", preset.map(|chip| chip.clock_idle), Level::parse)?,
            setup: figure(table, "setup", preset.map(|chip| chip.setup), Entry::parse)?,
            hold: figure(table, "hold", preset.map(|chip| chip.hold), Entry::parse)?,
            latch_width: figure(table, "latch_width", preset.map(|chip| chip.latch_width), Entry::parse)?,
            latch_active: figure(table, "latch_active", preset.map(|chip| chip.latch_active), Level::parse)?,
            blank_active: figure(table, "blank_active", preset.map(|chip| chip.blank_active), Level::parse)?,
        };
        table.finish()?;
        Ok(driver)
    }
}

fn figure<'a, T>(table: &Table<'a>, key: &str, preset: Option<T>, read: fn(&Entry<'a>) -> Result<T>) -> Result<T> {
    let given = table.optional(key, read)?;
    given.or(preset).ok_or_else(|| table.error(format!("the driver has no `{key}`; add it, or name a `preset`")))
}
