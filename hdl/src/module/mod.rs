//! The modules that relight can stand in for. Each is a description; one top-level block serves a whole series.

mod settings;
mod t_series;
mod t_top;
mod u_series;
mod u_top;
mod y_series;
mod y_top;

use relight_constraints::{Frequency, Geometry, Optics, Time};
use relight_support::{Error, Result, choose, unknown};
use rust_hdl::prelude::*;

pub use settings::{Bus, Parity, Setting, Settings};
pub use t_series::{CU205, CU20029};
pub use u_series::CU40025;
pub use y_series::{CU20027, CU24043};

use crate::command::t::{Dialect, Op, TState};
use crate::command::u::UState;
use crate::command::y::YState;
pub use crate::command::y::{BLINK_UNIT, WAIT_UNIT};
use crate::font::CodeTable;
use crate::glass::Dimming;
use crate::{Design, Gateware, host};

pub const MODULES: &[&Module] = &[&CU205, &CU20029, &CU40025, &CU24043, &CU20027];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Series {
    T,
    U,
    Y,
}

/// A way for a host to send bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HostPort {
    Parallel,
    Serial,
    Sync,
}

impl HostPort {
    /// By its [`Self::name`], in any letter case.
    pub fn find(name: &str) -> Result<Self> {
        choose("port", name, [Self::Parallel, Self::Serial, Self::Sync].map(|port| (port.name(), port)))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Parallel => "parallel",
            Self::Serial => "serial",
            Self::Sync => "sync",
        }
    }
}

/// The series, with what its decoder needs to know.
#[derive(Debug)]
enum Decoder {
    T(Dialect),
    U,
    Y,
}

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
    /// The name of its shipped tube profile.
    pub tube: &'static str,
    /// Below this the decoder cannot keep the datasheet's pace.
    pub slowest_clock: Frequency,
    /// The rate for each pattern of the baud jumpers.
    pub(crate) baud_by_jumpers: &'static [u32],
    pub(crate) dimming: Dimming,
    pub(crate) tables: fn() -> Vec<CodeTable>,
    decoder: Decoder,
}

impl Module {
    /// Finds a module by its part number, or a unique start of it, in any letter case.
    pub fn find(name: &str) -> Result<&'static Self> {
        let start = name.trim().to_uppercase();
        let found: Vec<_> = MODULES.iter().copied().filter(|module| module.part_number.starts_with(&start)).collect();
        match found[..] {
            [module] => Ok(module),
            [] if start.contains('-') => Err(unknown("module", name, MODULES.iter().map(|module| module.part_number))),
            [] => Err(unknown("module", name, MODULES.iter().map(|module| module.short_name))),
            _ => {
                let names: Vec<_> = found.iter().map(|module| module.short_name).collect();
                Err(Error::input(format!("`{name}` starts several modules; choose one of {}", names.join(", "))))
            }
        }
    }

    pub fn series(&self) -> Series {
        match self.decoder {
            Decoder::T(_) => Series::T,
            Decoder::U => Series::U,
            Decoder::Y => Series::Y,
        }
    }

    /// How long the original holds its busy pin for a plain character. None if it has no such pin.
    pub fn character_time(&self) -> Option<Time> {
        match &self.decoder {
            Decoder::T(dialect) => Some((dialect.busy_time)(Op::Print, false)),
            Decoder::U => None,
            Decoder::Y => Some(host::WRITE_TIME),
        }
    }

    pub(crate) fn elaborate(&self, design: &Design) -> Box<dyn Gateware> {
        match &self.decoder {
            Decoder::T(dialect) => Box::new(t_top::TTop::new(design, dialect)),
            Decoder::U => Box::new(u_top::UTop::new(design)),
            Decoder::Y => Box::new(y_top::YTop::new(design)),
        }
    }

    /// The names of the values of the `state` port.
    pub fn state_names(&self) -> Vec<String> {
        let descriptor = match self.decoder {
            Decoder::T(_) => TState::descriptor(),
            Decoder::U => UState::descriptor(),
            Decoder::Y => YState::descriptor(),
        };
        let TypeKind::Enum(paths) = descriptor.kind else { unreachable!("a state is an enum") };
        paths.iter().filter_map(|path| Some(path.rsplit_once("::")?.1.to_owned())).collect()
    }
}

/// Gathers the eight data ports into a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct DataBus {
    d0: Bit,
    d1: Bit,
    d2: Bit,
    d3: Bit,
    d4: Bit,
    d5: Bit,
    d6: Bit,
    d7: Bit,
}
