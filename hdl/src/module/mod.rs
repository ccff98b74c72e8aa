//! The modules that relight can stand in for. Each is a file; one top-level block serves a whole series.

mod blink;
mod lookup;
mod settings;
mod t_top;
pub(crate) mod tables;
mod u_top;
mod y_top;

pub use relight_constraints::module::setting::Setting;
use relight_constraints::module::{Description, Dialect};
pub use relight_constraints::module::{HostPort, Parity, Series};
use relight_constraints::{Frequency, Geometry, Optics, Time};

pub use blink::{BLINK_PERCENTS, Blink};
pub use settings::{Bus, Settings};

use crate::command::t::TState;
use crate::command::u::UState;
use crate::command::y::YState;
pub use crate::command::y::{BLINK_UNIT, WAIT_UNIT};
use crate::glass::Dimming;
use crate::prelude::*;
use crate::stepper::Stepped;
use crate::{Design, host};

// A static for each file in `constraints/modules`, `SHIPPED` and `MODULES`.
include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

#[derive(Debug)]
enum Origin {
    /// An index, since a static cannot point to what is read at run time.
    Shipped(usize),
    File(&'static Description),
}

/// The most used facts of a module file. [`Self::description`] has them all.
#[derive(Debug)]
pub struct Module {
    pub part_number: &'static str,
    /// The shortest usual start of the part number.
    pub short_name: &'static str,
    pub geometry: Geometry,
    pub optics: Optics,
    pub host_ports: &'static [HostPort],
    pub settings: &'static [Setting],
    /// The datasheet's names for the bits of the `jumpers` port, from bit 0. The other bits are not read.
    pub jumpers: &'static [&'static str],
    /// Its own tube profile: a shipped one's name, or a path.
    pub tube: &'static str,
    /// Below this the decoder cannot keep the datasheet's pace.
    pub slowest_clock: Frequency,
    origin: Origin,
}

impl Module {
    pub fn description(&self) -> &'static Description {
        match self.origin {
            Origin::Shipped(index) => &relight_constraints::module::shipped()[index],
            Origin::File(description) => description,
        }
    }

    pub fn series(&self) -> Series {
        self.description().series
    }

    /// Some on the T series.
    pub fn dialect(&self) -> Option<&'static Dialect> {
        self.description().dialect.as_ref()
    }

    /// The DD RAM address of each row's first cell. Empty but on the U series.
    pub fn row_addresses(&self) -> &'static [u8] {
        &self.description().row_addresses
    }

    /// Its character tables, the usual one first.
    pub fn tables(&self) -> Vec<crate::font::CodeTable> {
        tables::of(self.description()).expect("they were checked when the module was read")
    }

    /// How long the original holds its busy pin for a plain character. None if it has no such pin.
    pub fn character_time(&self) -> Option<Time> {
        match self.series() {
            Series::Y => Some(host::WRITE_TIME),
            _ => self.dialect().map(|dialect| dialect.busy.character),
        }
    }

    pub(crate) fn dimming(&self) -> Dimming {
        let levels = &self.description().brightness;
        match self.series() {
            // It starts at 100 %, of 25 % to 200 %.
            Series::Y => Dimming { levels, power_on: 3, planes: 3 },
            _ => Dimming { levels, power_on: 0, planes: 1 },
        }
    }

    pub(crate) fn elaborate(&self, design: &Design) -> Box<dyn Stepped> {
        match self.series() {
            Series::T => Box::new(t_top::TTop::new(design, self.dialect().expect("a T module has a dialect"))),
            Series::U => Box::new(u_top::UTop::new(design)),
            Series::Y => Box::new(y_top::YTop::new(design)),
        }
    }

    /// The names of the values of the `state` port.
    pub fn state_names(&self) -> Vec<String> {
        let descriptor = match self.series() {
            Series::T => TState::descriptor(),
            Series::U => UState::descriptor(),
            Series::Y => YState::descriptor(),
        };
        let TypeKind::Enum(paths) = descriptor.kind else { unreachable!("a state is an enum") };
        paths.iter().filter_map(|path| Some(path.rsplit_once("::")?.1.to_owned())).collect()
    }
}
