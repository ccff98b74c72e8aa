use std::collections::BTreeMap;
use std::path::Path;

use relight_support::{Error, Result, Source, Table, files};
use serde::{Deserialize, Serialize};

use crate::PinTiming;

/// A build's `report.json`. Where ISE is needed and absent there is no bitstream, and its figures are null.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    pub format: u32,
    pub module: String,
    /// What `relight monitor` shows as the build. None without the console.
    #[serde(default)]
    pub build: Option<String>,
    pub board: String,
    pub device: String,
    /// The tube's wiring is assumed, so the bitstream is not for a real tube.
    pub assumed_tube: bool,
    /// This is the probe image, not the module's gateware.
    pub probe: bool,
    /// Four-input lookup tables, or six-input ones on a Spartan-6.
    pub logic_cells: Option<u64>,
    pub block_rams: Option<u64>,
    pub clock_mhz: f64,
    /// Of the core clock.
    pub fmax_mhz: Option<f64>,
    /// A file name, in the report's folder.
    pub bitstream: Option<String>,
    pub sha256: Option<String>,
    /// The host bus's timing at the pins. Empty except on an iCE40 UltraPlus or HX.
    pub pin_timing: Vec<PinTiming>,
    /// The bitstream was unpacked, simulated and found to be like the design.
    pub verified: bool,
    /// What a user must hear before this goes on a real tube, an assumed wiring aside.
    #[serde(default)]
    pub warnings: Vec<String>,
    /// Each tool's version.
    pub tools: BTreeMap<String, String>,
    /// Each signal's FPGA pin.
    pub pins: BTreeMap<String, String>,
    pub(crate) loader_board: Option<String>,
    pub(crate) loader_cable: Option<String>,
}

impl Report {
    pub(crate) const FILE: &str = "report.json";
    pub(crate) const FORMAT: u32 = 1;

    /// Reads the report of the build in `folder`.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE);
        if !path.is_file() {
            let message = format!("no finished build is here, for there is no {}; run `relight build`", Self::FILE);
            return Err(Error::input(message).at(folder.display()));
        }
        let source = Source::read(&path, Table::LIMIT)?;
        let refuse = |fault: String| Error::input(fault).at(source.name());
        let damaged = |error| refuse(format!("not a build's report ({error}); run `relight build` again"));
        let json: serde_json::Value = serde_json::from_str(source.text()).map_err(damaged)?;
        if json["format"].as_u64().is_some_and(|format| format > u64::from(Self::FORMAT)) {
            return Err(refuse("a newer relight wrote this; upgrade relight, or build again".into()));
        }
        serde_json::from_value(json).map_err(damaged)
    }

    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        files::write(&folder.join(Self::FILE), serde_json::to_string_pretty(self).expect("plain data") + "\n")
    }
}
