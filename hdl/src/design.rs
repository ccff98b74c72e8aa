use std::sync::{Arc, OnceLock};

use relight_constraints::tube::ChainLengths;
use relight_constraints::{Frequency, Profile, Tube};
use relight_support::{Error, Result};

use crate::flash;
use crate::font::{CodeTable, Font, Glyph};
use crate::glass::Dimming;
use crate::module::tables;
use crate::probe::ProbeTop;
use crate::stepper::Stepped;
use crate::{Gateware, Module, Port, Schedule, Series, Settings, console, port, verilog};

/// The iCEBreaker's clock. What is simulated by default is what is shipped.
const DEFAULT_CLOCK: Frequency = Frequency::mhz(12);
/// The counters are sized for this.
const FASTEST_CLOCK: Frequency = Frequency::mhz(100);

/// Everything that decides the gateware, checked. Nothing that is made from a `Design` can fail.
#[derive(Clone, Debug)]
pub struct Design {
    module: &'static Module,
    settings: Settings,
    profile: Profile,
    tube: Tube,
    font: Font,
    clock: Frequency,
    flash_address: u32,
    probe: Option<ChainLengths>,
    schedule: Schedule,
    tables: Vec<CodeTable>,
    // Shared by clones: every Verilator engine needs these, and they are slow to make.
    verilog: Arc<OnceLock<String>>,
    ports: Arc<OnceLock<&'static [Port]>>,
}

/// What is not given is the factory's settings, the module's own tube profile, the built-in font and 12 MHz.
#[derive(Clone, Debug)]
pub struct DesignBuilder {
    module: &'static Module,
    settings: Settings,
    tube: Option<Profile>,
    font: Font,
    clock: Frequency,
    flash_address: u32,
    probe: Option<Option<ChainLengths>>,
}

impl DesignBuilder {
    pub fn set(mut self, key: &str, value: &str) -> Result<Self> {
        self.settings.set(key, value)?;
        Ok(self)
    }

    pub fn tube(self, tube: Tube) -> Self {
        self.profile(tube.into())
    }

    /// The tube, however it is wired.
    pub fn profile(self, profile: Profile) -> Self {
        Self { tube: Some(profile), ..self }
    }

    pub fn font(self, font: Font) -> Self {
        Self { font, ..self }
    }

    pub fn clock(self, clock: Frequency) -> Self {
        Self { clock, ..self }
    }

    /// Where the Y series' flash font lies: a multiple of its 8 KiB. The default is 40000h.
    pub fn flash_address(self, flash_address: u32) -> Self {
        Self { flash_address, ..self }
    }

    /// Makes the probe image in place of the module's gateware. It uses the profile's driver and limits, and no more
    /// of its wiring than the chains' lengths, if `lengths` does not give those.
    pub fn probe(self, lengths: Option<ChainLengths>) -> Self {
        Self { probe: Some(lengths), ..self }
    }

    pub fn module(&self) -> &'static Module {
        self.module
    }

    /// Refuses a clock or a tube with which the datasheet or the glass rules cannot be kept.
    pub fn build(self) -> Result<Design> {
        let Self { module, settings, tube, font, clock, flash_address, probe } = self;
        let (part, slowest) = (module.part_number, module.slowest_clock);
        if clock < slowest || clock > FASTEST_CLOCK {
            return Err(Error::input(format!("the {part} needs a clock of {slowest} to {FASTEST_CLOCK}, not {clock}")));
        }
        let tube = tube.map_or_else(|| Profile::parse(&module.description().profile()?, module.geometry), Ok)?;
        if tube.geometry() != module.geometry {
            return Err(Error::input(format!("this profile was read for another module than the {part}")).at(tube.name));
        }
        if flash_address % Design::FLASH_FONT_SIZE != 0 || flash_address >= flash::ADDRESS_SPACE {
            let message =
                format!("the flash font cannot be at {flash_address:X}h; use a multiple of 2000h below 16 MiB");
            return Err(Error::input(message));
        }
        let dimming = module.dimming();
        let planes = if settings.has_grey() { dimming.planes } else { 1 };
        let probe = probe.map(|lengths| lengths.unwrap_or(tube.wiring.lengths()));
        let schedule = match probe {
            Some(lengths) => Schedule::probe(&tube, clock, lengths)?,
            None => Schedule::new(&tube, clock, Dimming { planes, ..dimming })?,
        };
        let tables = tables::of(module.description())?;
        tables::check_drawn(module.description(), &font)?;
        font.check_tables(&tables)?;
        let design = Design {
            module,
            settings,
            tube: tube.outline(),
            profile: tube,
            font,
            clock,
            flash_address,
            probe,
            schedule,
            tables,
            verilog: Arc::default(),
            ports: Arc::default(),
        };
        if design.has_console() {
            console::check(&design)?;
        }
        Ok(design)
    }
}

impl Design {
    /// The bytes of flash that the Y series' font takes: two banks.
    pub const FLASH_FONT_SIZE: u32 = 2 * flash::BANK_SIZE;

    pub fn builder(module: &'static Module) -> DesignBuilder {
        let settings = Settings::factory(module);
        DesignBuilder {
            module,
            settings,
            tube: None,
            font: Font::built_in().clone(),
            clock: DEFAULT_CLOCK,
            flash_address: flash::DEFAULT_ADDRESS,
            probe: None,
        }
    }

    pub fn module(&self) -> &'static Module {
        self.module
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// The [outline](Profile::outline) of its profile.
    pub fn tube(&self) -> &Tube {
        &self.tube
    }

    pub fn clock(&self) -> Frequency {
        self.clock
    }

    pub fn flash_address(&self) -> u32 {
        self.flash_address
    }

    /// The chains that the probe image steps through, if this is one.
    pub fn probe(&self) -> Option<ChainLengths> {
        self.probe
    }

    /// The probe image has its own use for the serial port, whatever the settings.
    pub fn has_console(&self) -> bool {
        self.settings.has_console() && self.probe.is_none()
    }

    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// The module's character tables, the usual one first.
    pub fn tables(&self) -> &[CodeTable] {
        &self.tables
    }

    /// The table of this name, in any letter case.
    pub fn table(&self, name: &str) -> Result<&CodeTable> {
        relight_support::choose("table", name, self.tables.iter().map(|table| (table.name, table)))
    }

    pub fn font(&self) -> &Font {
        &self.font
    }

    /// The glyph that `code` shows under `table`, at this module's height.
    pub fn glyph(&self, table: &CodeTable, code: u8) -> Glyph {
        self.font.glyph_at(table, code, self.module.geometry.dot_rows)
    }

    /// Fresh blocks, as at power-on.
    pub fn gateware(&self) -> Box<dyn Gateware> {
        self.top()
    }

    pub(crate) fn top(&self) -> Box<dyn Stepped> {
        let mut top = match self.probe {
            Some(lengths) => Box::new(ProbeTop::new(self, lengths)),
            None => self.module.elaborate(self),
        };
        top.connect_all();
        top
    }

    /// Whether it has `port`, if its top has a signal for that. What only some designs need is no port of the others.
    pub(crate) fn wants(&self, port: Port) -> bool {
        let three_wire = self.settings.three_wire();
        match port {
            port::STB | port::SIO | port::SIO_OUT => three_wire,
            port::SCK => three_wire || self.module.series() != Series::U,
            port::RS | port::RW | port::E => !three_wire,
            _ if port.mask() & (port::DATA.mask() | port::DATA_OUT.mask()) != 0 => !three_wire,
            port::UART_RX | port::UART_TX => self.has_console() || self.probe.is_some(),
            port::LED => self.has_console(),
            port::GRID_CLOCK => self.schedule.has_grid_clock(),
            _ => !port::GLASS_DATA_LINES[self.schedule.data_lines()..].contains(&port),
        }
    }

    /// Every port but `clock`.
    pub fn ports(&self) -> &'static [Port] {
        self.ports.get_or_init(|| self.gateware().ports())
    }

    /// One self-contained file, whose top module is `relight`.
    pub fn verilog(&self) -> String {
        self.verilog.get_or_init(|| verilog::generate(self, verilog::USUAL_NAME)).clone()
    }

    /// As [`Self::verilog`], with another name for the top module. Designs of different names share no module.
    /// Refuses what could not name both a module and a file, such as a keyword.
    pub fn verilog_named(&self, name: &str) -> Result<String> {
        verilog::check_name(name, self.ports())?;
        Ok(verilog::generate(self, name))
    }
}
