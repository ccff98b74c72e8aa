//! What the flow needs to know of the gateware that it puts on a board.

use relight_constraints::tube::{GridClock, Level, Signalling};
use relight_constraints::{Frequency, Time};
use relight_hdl::console::Identity;
use relight_hdl::module::Settings;
use relight_hdl::{Design, Module, Port, port};
use relight_support::{Error, Result};

use crate::timing::limits::{self, Limit};
use crate::{Target, adapter, readiness, room};

pub struct Circuit {
    /// Whose connector the host pins stand in for.
    pub module: &'static Module,
    /// One file, whose top module is `relight`.
    pub verilog: String,
    /// Every port but `clock`.
    pub ports: &'static [Port],
    /// The optional ports that get no pin. An input among them is tied to its idle level.
    pub unwired: Vec<Port>,
    pub clock: Frequency,
    pub blank_active: Level,
    pub signalling: Signalling,
    /// What shifts the grids, if they have a register of their own.
    pub grid_clock: Option<GridClock>,
    /// From the FPGA's start until the host may write, at most.
    pub start_up: Time,
    pub power_up: Time,
    pub settings: Settings,
    /// The build, as its console names it.
    pub identity: Option<String>,
    pub assumed_tube: bool,
    pub is_probe: bool,
    pub bus_limits: Vec<Limit>,
    /// It is on the boards in `hardware/`, so `bus_limits` hold at their connector.
    pub has_adapter: bool,
}

impl Circuit {
    pub fn new(design: &Design) -> Self {
        let (module, settings, tube) = (design.module(), design.settings(), design.profile());
        let is_probe = design.probe().is_some();
        let has_grid_chain = design.probe().unwrap_or(tube.wiring.lengths()).grids > 0;
        let optional = [
            (port::JUMPERS, settings.jumpers_on_pins()),
            (port::GRID_DATA, has_grid_chain),
            (port::GLASS_LATCH, tube.signalling.has_latch || tube.wiring.grid_clock == GridClock::Latch),
            (port::FILAMENT_A, tube.filament.is_some()),
            (port::FILAMENT_B, tube.filament.is_some()),
            (port::SCK, limits::may_be_synchronous(design) || settings.three_wire()),
        ];
        Self {
            module,
            verilog: design.verilog(),
            ports: design.ports(),
            unwired: optional.into_iter().filter(|(_, wanted)| !wanted).map(|(port, _)| port).collect(),
            clock: design.clock(),
            blank_active: tube.driver.blank_active,
            signalling: tube.signalling,
            grid_clock: has_grid_chain.then_some(tube.wiring.grid_clock),
            start_up: readiness::start_up(module.series(), design.clock()),
            settings: settings.clone(),
            identity: design.has_console().then(|| Identity::of(design).id()),
            power_up: tube.limits.power_up,
            // The probe image is safe whatever the wiring.
            assumed_tube: tube.assumed && !is_probe,
            is_probe,
            bus_limits: if is_probe { Vec::new() } else { limits::of(design) },
            has_adapter: false,
        }
    }

    /// Refuses a tube that the target could harm or cannot serve.
    pub fn on(design: &Design, target: &Target) -> Result<Self> {
        if design.profile().signalling.polarity_guessed {
            let message = "a pin of this driver inverts its blank and its outputs; see how that pin is tied, and set \
                           `blank_active` and `data_active` under [driver]";
            return Err(Error::input(message).at(&design.profile().name));
        }
        let circuit = Self::new(design);
        room::check(&circuit, &target.board)?;
        let Some(chosen) = &target.adapter else { return Ok(circuit) };
        chosen.check(design, &target.board)?;
        Ok(Self { bus_limits: adapter::timing::limits(&circuit.bus_limits), has_adapter: true, ..circuit })
    }

    /// Whether the data pins are also driven, while `bus_dir` is high.
    pub fn drives_bus(&self) -> bool {
        self.ports.contains(&port::BUS_DIR)
    }

    /// The top level's names for the bits of `jumpers` that the module reads.
    pub fn jumper_signals(&self) -> Vec<String> {
        let plain = |name: &str| name.to_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        self.module.jumpers.iter().map(|name| format!("jumper_{}", plain(name))).collect()
    }
}

pub fn is_button(port: Port) -> bool {
    [port::BUTTON_J, port::BUTTON_K, port::BUTTON_BACK].contains(&port)
}

/// Whether `port` is one of `d0` to `d7`, or `sio`.
pub fn is_data(port: Port) -> bool {
    port.mask() & port::DATA.mask() != 0
}

/// Whether `port` is one of `d0_out` to `d7_out`, or `sio_out`, which share the data pins.
pub fn is_data_out(port: Port) -> bool {
    port.mask() & port::DATA_OUT.mask() != 0
}
