//! `embedded-hal` pins and delays, 0.2 and 1.0, wired to a [`Bench`], so that display code runs unchanged against the
//! gateware. `docs/testing.md` has a whole test.
//!
//! ```
//! use embedded_hal::digital::{InputPin, OutputPin};
//! use relight_hdl::{Design, Module, port};
//! use relight_sim::hal::Microcontroller;
//! use relight_sim::{Bench, EngineKind};
//!
//! let design = Design::builder(Module::find("cu205")?).build()?;
//! let host = Microcontroller::new(Bench::new(&design, EngineKind::Native)?);
//! let [mut d0, mut d6, mut wr_n, mut busy] = host.pins([port::D0, port::D6, port::WR_N, port::BUSY])?;
//!
//! while busy.is_high()? {}
//! d0.set_high()?;
//! d6.set_high()?;
//! wr_n.set_low()?;
//! wr_n.set_high()?;
//! assert_eq!(host.picture()?.trimmed_text(), ["A"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod traits;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use relight_constraints::Time;
use relight_hdl::{Pins, Port, port};
use relight_support::{Error, Result};

use crate::{Bench, Picture, Report};

/// The host that firmware runs on. Time passes only in its pins and delays. Clones share one bench.
///
/// Pins and delays never fail, as on most real chips. Their first fault is kept, and [`Self::picture`] returns it.
#[derive(Clone)]
pub struct Microcontroller(Arc<Mutex<Shared>>);

struct Shared {
    bench: Bench,
    pin_time: Time,
    fault: Option<Error>,
}

/// One wire to the module. A data pin reads what the module drives during a read strobe.
pub struct Pin {
    host: Microcontroller,
    port: Port,
}

/// Lets simulated time pass.
#[derive(Clone)]
pub struct Delay(Microcontroller);

impl Microcontroller {
    /// How long a pin takes to set or to read, unless [`Self::set_pin_time`] says otherwise.
    pub const PIN_TIME: Time = Time::ns(250);

    pub fn new(bench: Bench) -> Self {
        Self(Arc::new(Mutex::new(Shared { bench, pin_time: Self::PIN_TIME, fault: None })))
    }

    /// A pin changes, or is sampled, at the start of this time. With zero, a loop that polls a pin never ends.
    pub fn set_pin_time(&self, time: Time) {
        self.lock().pin_time = time;
    }

    /// Refuses a port that the module lacks, or that is wider than one bit.
    pub fn pins<const N: usize>(&self, ports: [Port; N]) -> Result<[Pin; N]> {
        let (part, known) = self.with_bench(|bench| (bench.design().module().part_number, bench.design().ports()));
        let single = || known.iter().filter(|port| port.width == 1);
        if let Some(port) = ports.iter().find(|&port| single().all(|known| known != port)) {
            let names: Vec<_> = single().map(|port| port.name).collect();
            return Err(Error::input(format!("the {part} has no pin `{}`; it has {}", port.name, names.join(", "))));
        }
        Ok(ports.map(|port| Pin { host: self.clone(), port }))
    }

    pub fn delay(&self) -> Delay {
        Delay(self.clone())
    }

    /// Waits until the module is idle, and gives the next frame. Fails if a pin was misused or a glass rule broken.
    pub fn picture(&self) -> Result<Picture> {
        let mut shared = self.lock();
        shared.fault.clone().map_or(Ok(()), Err)?;
        let picture = shared.bench.snap()?;
        let report = Report::new(&shared.bench, picture);
        report.check().map(|()| report.picture)
    }

    /// For the time, a waveform, a power cut and the rest. Using a pin or a delay inside `action` would deadlock.
    pub fn with_bench<T>(&self, action: impl FnOnce(&mut Bench) -> T) -> T {
        action(&mut self.lock().bench)
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        // A failed assertion in `with_bench` leaves the bench sound.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn attempt(&self, action: impl FnOnce(&mut Bench) -> Result<()>) {
        let mut shared = self.lock();
        if let Err(error) = action(&mut shared.bench) {
            shared.fault.get_or_insert(error);
        }
    }
}

impl Pin {
    fn write(&self, level: bool) {
        self.host.attempt(|bench| match self.port.is_input() {
            true => bench.set(self.port, level),
            false => Err(Error::input(format!("`{}` is the module's output; read it, do not set it", self.port.name))),
        });
        self.take_time();
    }

    fn read(&self) -> bool {
        let pins = self.levels();
        self.take_time();
        let driven = pins.with(port::DATA, pins.get(port::DATA_OUT));
        if pins.is_high(port::BUS_DIR) { driven } else { pins }.is_high(self.port)
    }

    /// The level last written. It takes no time.
    fn written(&self) -> bool {
        self.levels().is_high(self.port)
    }

    fn levels(&self) -> Pins {
        self.host.lock().bench.pins()
    }

    fn take_time(&self) {
        let time = self.host.lock().pin_time;
        self.host.attempt(|bench| bench.wait(time));
    }
}

impl Delay {
    fn wait(&self, time: Time) {
        self.0.attempt(|bench| bench.wait(time));
    }
}
