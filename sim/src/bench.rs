use relight_constraints::Time;
use relight_hdl::{Design, Pins, Port, port};
use relight_support::files::OutputFile;
use relight_support::{Error, Result};

use crate::clock::CoreClock;
use crate::engine::{Engine, EngineKind, Verilator};
use crate::flash::{FLASH_PINS, Flash, FlashImage};
use crate::host::{self, REPLY_PINS, ReplyListener, Waveform};
use crate::picture::{Camera, Picture};
use crate::recorder::Recorder;
use crate::tube::{Frame, GLASS_PINS, TubeModel, Violation};

/// The most simulated time that a script may take, and that any one wait for the module may last.
pub const TIME_LIMIT: Time = Time::seconds(3600);
/// The progress callback and the tube model are called at least this often.
const CYCLES_PER_CHECK: u64 = 1 << 15;
/// Stands for the end of a frame in a set of pins. No port has this bit.
const FRAME_ENDS: u64 = 1 << 63;

type Progress = Box<dyn FnMut(Time) -> Result<()> + Send>;
type Viewer = Box<dyn FnMut(&Frame, Picture) -> Result<()> + Send>;

/// A design on an engine, wired to the tube model, with a clock running.
///
/// Inputs change at their own picosecond, between clock edges. An edge at that very moment comes first.
pub struct Bench {
    design: Design,
    kind: EngineKind,
    engine: Box<dyn Engine>,
    tube: TubeModel,
    camera: Camera,
    flash: Option<Flash>,
    replies: Option<ReplyListener>,
    console: Option<ReplyListener>,
    recorder: Option<Recorder>,
    progress: Option<Progress>,
    viewer: Option<Viewer>,
    /// None while it is stopped.
    clock: Option<CoreClock>,
    /// The inputs that are strobes, and their levels at rest.
    strobes: (u64, Pins),
    now: Time,
    cycles: u64,
    pins: Pins,
}

impl Bench {
    /// At the moment of power-on, with the host's pins at rest, and on the Y series an erased flash.
    pub fn new(design: &Design, kind: EngineKind) -> Result<Self> {
        Self::on_engine(design, kind, kind.start(design)?)
    }

    /// Runs other Verilog in the design's place, on Verilator. It starts with a comment and an empty line, and its
    /// module `relight` has the design's ports.
    pub fn of_verilog(design: &Design, verilog: String) -> Result<Self> {
        Self::on_engine(design, EngineKind::Verilator, Box::new(Verilator::of_verilog(design, verilog)?))
    }

    /// Runs an engine of the caller's, such as one with a model of a circuit round a `kind` of ours.
    pub fn on_engine(design: &Design, kind: EngineKind, engine: Box<dyn Engine>) -> Result<Self> {
        let rest = host::resting_levels(design);
        let mut bench = Self {
            design: design.clone(),
            kind,
            engine,
            tube: TubeModel::for_design(design),
            camera: Camera::new(design),
            flash: None,
            replies: ReplyListener::new(design),
            console: ReplyListener::of_console(design),
            recorder: None,
            progress: None,
            viewer: None,
            clock: Some(CoreClock::at(design.clock())),
            strobes: (host::strobes(design), rest),
            now: Time::ZERO,
            cycles: 0,
            pins: Pins::default(),
        };
        if design.ports().contains(&port::FLASH_CS_N) {
            bench.fit_flash(Some(FlashImage::erased(design)))?;
        }
        bench.apply(rest)?;
        Ok(bench)
    }

    pub fn design(&self) -> &Design {
        &self.design
    }

    pub fn engine(&self) -> EngineKind {
        self.kind
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Inputs and outputs alike.
    pub fn pins(&self) -> Pins {
        self.pins
    }

    /// The first breach of each glass rule so far.
    pub fn violations(&self) -> &[Violation] {
        self.tube.violations()
    }

    /// The last whole frame.
    pub fn frame(&self) -> Option<&Frame> {
        self.tube.frame()
    }

    /// Puts a stray bit into the drivers: see [`TubeModel::inject_stray`].
    pub fn inject_stray(&mut self, output: usize) {
        self.tube.inject_stray(output);
    }

    pub fn flash(&self) -> Option<&Flash> {
        self.flash.as_ref()
    }

    /// Replaces the flash chip; do it before the first cycle, or just before a power cycle. With none, `flash_miso`
    /// is an input like any other.
    pub fn fit_flash(&mut self, image: Option<FlashImage>) -> Result<()> {
        if !self.design.ports().contains(&port::FLASH_CS_N) {
            let part = self.design.module().part_number;
            return Err(Error::input(format!("the {part} keeps nothing in flash; only the Y series does")));
        }
        self.flash = image.map(|image| Flash::new(&self.design, image)).transpose()?;
        Ok(())
    }

    /// The bytes that the module has sent on its serial line since the last call.
    pub fn take_replies(&mut self) -> Vec<u8> {
        self.replies.as_mut().map(ReplyListener::take).unwrap_or_default()
    }

    /// The bytes that the console has sent since the last call.
    pub fn take_console_bytes(&mut self) -> Vec<u8> {
        // The last stop bit may have ended with no change of any pin.
        self.console.iter_mut().for_each(|console| console.observe(self.now, self.pins));
        self.console.as_mut().map(ReplyListener::take).unwrap_or_default()
    }

    /// Streams the ports to `file` from now until [`Bench::finish_recording`].
    pub fn record(&mut self, file: OutputFile) -> Result<()> {
        self.recorder = Some(Recorder::new(file, &self.design, self.now, self.pins)?);
        Ok(())
    }

    pub fn finish_recording(&mut self) -> Result<()> {
        self.recorder.take().map_or(Ok(()), |recorder| recorder.finish(self.now))
    }

    /// Calls `progress` with the simulated time every few thousand cycles. Its error stops the run.
    pub fn on_progress(&mut self, progress: impl FnMut(Time) -> Result<()> + Send + 'static) {
        self.progress = Some(Box::new(progress));
    }

    /// Calls `viewer` at the end of every frame. Its error stops the run.
    pub fn on_frame(&mut self, viewer: impl FnMut(&Frame, Picture) -> Result<()> + Send + 'static) {
        self.viewer = Some(Box::new(viewer));
    }

    /// Replaces the design's clock with one whose next rising edge is at `first_edge`, or now if that has passed.
    pub fn start_clock(&mut self, first_edge: Time, period: Time) {
        self.clock = Some(CoreClock::with_period(self.cycles, first_edge.max(self.now), period));
    }

    /// With the high voltage on, this breaks the first glass rule.
    pub fn stop_clock(&mut self) {
        self.clock = None;
    }

    /// The time of the next rising edge that has not been run.
    pub fn next_edge(&self) -> Option<Time> {
        self.clock.map(|clock| clock.time_of(self.cycles + 1))
    }

    pub fn set(&mut self, port: Port, value: impl Into<u64>) -> Result<()> {
        self.drive(self.pins.with(port, value))
    }

    /// Sets every input. A trailing strobe edge settles first, and a leading one last.
    pub fn drive(&mut self, inputs: Pins) -> Result<()> {
        let (strobes, rest) = self.strobes;
        let from_flash = if self.flash.is_some() { port::FLASH_MISO.mask() } else { 0 };
        let changed = (self.pins.0 ^ inputs.0) & Pins::INPUTS & !from_flash;
        let leading = changed & strobes & (inputs.0 ^ rest.0);
        for group in [changed & strobes & !leading, changed & !strobes, leading] {
            if group != 0 {
                self.apply(Pins(self.pins.0 ^ group))?;
            }
        }
        Ok(())
    }

    /// Plays a host's pin changes, timed from now.
    pub fn play(&mut self, waveform: &Waveform) -> Result<()> {
        let start = self.now;
        for change in waveform.changes() {
            self.run_until(start + change.at, 0)?;
            self.set(change.port, change.value)?;
        }
        self.wait(start + waveform.length() - self.now)
    }

    pub fn wait(&mut self, time: Time) -> Result<()> {
        self.run_until(self.now + time, 0).map(|_| ())
    }

    /// Runs to `deadline`, or to the clock edge that changes an output in `watch`. Returns whether one changed.
    pub fn run_until(&mut self, deadline: Time, watch: u64) -> Result<bool> {
        let Some(clock) = self.clock else {
            self.now = self.now.max(deadline);
            return self.observe(self.pins).map(|_| false);
        };
        let last_cycle = clock.edges_by(deadline);
        let observed = if self.recorder.is_some() { u64::MAX } else { watch | GLASS_PINS | FLASH_PINS | REPLY_PINS };
        while self.cycles < last_cycle {
            let to_check = CYCLES_PER_CHECK - self.cycles % CYCLES_PER_CHECK;
            let (done, outputs) = self.engine.run(to_check.min(last_cycle - self.cycles), observed);
            self.cycles += done;
            self.now = clock.time_of(self.cycles);
            let changed = self.observe(Pins(self.pins.0 & Pins::INPUTS | outputs.0))?;
            if let Some(progress) = self.progress.as_mut().filter(|_| done == to_check) {
                progress(self.now)?;
            }
            if changed & watch != 0 {
                return Ok(true);
            }
        }
        self.now = self.now.max(deadline);
        Ok(false)
    }

    /// Runs until an output has `level`, if it has not already.
    pub fn wait_for(&mut self, port: Port, level: bool) -> Result<()> {
        if self.pins.is_high(port) == level || self.run_until(self.now + TIME_LIMIT, port.mask())? {
            return Ok(());
        }
        Err(Error::failed(format!("`{}` did not go to {} within {TIME_LIMIT}", port.name, u8::from(level))))
    }

    /// Runs to `deadline` or to the end of a frame, and gives that frame.
    pub fn run_until_frame(&mut self, deadline: Time) -> Result<Option<&Frame>> {
        Ok(if self.run_until(deadline, FRAME_ENDS)? { self.frame() } else { None })
    }

    /// Runs to the end of the first whole frame that is made after now, and gives its picture.
    pub fn next_picture(&mut self) -> Result<Picture> {
        let asked = self.now;
        let deadline = asked + self.design.schedule().frame_time() * 4;
        while let Some(frame) = self.run_until_frame(deadline)? {
            if frame.prepared_after >= asked {
                return Ok(self.last_picture().expect("a frame has just ended"));
            }
        }
        let breaches: String = self.violations().iter().map(|violation| format!("\n{violation}")).collect();
        Err(Error::failed(format!("the scan gave no whole frame{breaches}")))
    }

    /// Waits until the module is idle, then takes the next picture.
    pub fn snap(&mut self) -> Result<Picture> {
        self.wait_for(port::IDLE, true)?;
        self.next_picture()
    }

    /// The picture of the last whole frame.
    pub fn last_picture(&self) -> Option<Picture> {
        self.frame().map(|frame| self.camera.picture(frame))
    }

    /// Cuts and restores power in an instant. The inputs keep their levels.
    pub fn power_cycle(&mut self) -> Result<()> {
        self.engine.restart();
        self.tube.power_cycle(self.now);
        if let Some(flash) = &mut self.flash {
            flash.power_cycle(self.now);
        }
        self.replies.iter_mut().chain(&mut self.console).for_each(ReplyListener::abandon);
        self.apply(self.pins)
    }

    fn apply(&mut self, inputs: Pins) -> Result<()> {
        let inputs = Pins(inputs.0 & Pins::INPUTS);
        let outputs = self.engine.drive(inputs);
        self.observe(Pins(inputs.0 | outputs.0)).map(|_| ())
    }

    /// Shows new levels to everything that listens, and gives the pins that changed.
    fn observe(&mut self, mut pins: Pins) -> Result<u64> {
        if let Some(flash) = &mut self.flash {
            let miso = flash.observe(self.now, pins)?;
            if miso != pins.is_high(port::FLASH_MISO) {
                pins = pins.with(port::FLASH_MISO, miso);
                self.engine.drive(pins);
            }
        }
        if let Some(replies) = &mut self.replies {
            replies.observe(self.now, pins);
        }
        if let Some(console) = &mut self.console {
            console.observe(self.now, pins);
        }
        let changed = std::mem::replace(&mut self.pins, pins).0 ^ pins.0;
        if let Some(recorder) = &mut self.recorder {
            recorder.observe(self.now, pins)?;
        }
        if !self.tube.observe(self.now, pins) {
            return Ok(changed);
        }
        if let (Some(viewer), Some(frame)) = (&mut self.viewer, self.tube.frame()) {
            viewer(frame, self.camera.picture(frame))?;
        }
        Ok(changed | FRAME_ENDS)
    }
}
