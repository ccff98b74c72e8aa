//! The driver chips and the tube, seen from the glass pins alone. It knows the tube profile, and shares no logic with
//! the gateware.

mod bridge;
mod drivers;
mod exposure;
mod framing;
mod outputs;
mod probe_watch;
mod register;
mod rules;
mod scan_watch;
mod supply;
mod words;

use relight_constraints::{Frequency, Profile, Time, Tube};
use relight_hdl::{Design, Pins, port};

pub use exposure::Frame;
pub use rules::{Rule, Violation};
pub(crate) use words::frame_of_words;

use self::bridge::Bridge;
use self::drivers::Drivers;
use self::exposure::Exposure;
use self::probe_watch::ProbeWatch;
use self::rules::{ROUNDING, Violations};
use self::scan_watch::ScanWatch;
use self::supply::Supply;

/// The pins that the model reads.
pub const GLASS_PINS: u64 = port::GLASS.mask();

/// Integrates each dot's light into frames, and notes the first breach of each glass rule.
pub struct TubeModel {
    profile: Profile,
    image: Image,
    violations: Violations,
    state: State,
}

/// What drives the pins.
#[derive(Clone, Copy)]
enum Image {
    Scan { frame_time: Time },
    Probe,
}

/// What a loss of power clears.
struct State {
    drivers: Drivers,
    exposure: Exposure,
    supply: Supply,
    bridge: Bridge,
    watch: Watch,
    pins: Option<Pins>,
    lit_since: Option<Time>,
}

enum Watch {
    Scan(Box<ScanWatch>),
    Probe(ProbeWatch),
}

impl TubeModel {
    /// As [`Self::of`]. No rule depends on the core clock.
    pub fn new(tube: &Tube, _clock: Frequency) -> Self {
        Self::of(&tube.clone().into())
    }

    /// For a scan that passes over the grids once in each frame.
    pub fn of(profile: &Profile) -> Self {
        let image = Image::Scan { frame_time: Time::ZERO };
        let state = State::new(profile, image, Time::ZERO);
        Self { profile: profile.clone(), image, violations: Violations::default(), state }
    }

    /// For a scan whose frames last about this long. If it passes over the grids much faster, three passes make a
    /// frame, one for each plane of grey. The pins alone cannot tell that from three frames of changing brightness.
    #[must_use]
    pub fn with_frame_time(self, frame_time: Time) -> Self {
        self.running(Image::Scan { frame_time })
    }

    /// Holds the pins to the probe image's rules in place of a scan's.
    #[must_use]
    pub fn probing(self) -> Self {
        self.running(Image::Probe)
    }

    pub fn for_design(design: &Design) -> Self {
        let model = Self::of(design.profile());
        if design.probe().is_some() { model.probing() } else { model.with_frame_time(design.schedule().frame_time()) }
    }

    fn running(self, image: Image) -> Self {
        Self { image, state: State::new(&self.profile, image, Time::ZERO), ..self }
    }

    pub fn power_cycle(&mut self, now: Time) {
        self.state = State::new(&self.profile, self.image, now);
    }

    /// Noise turns on the register's stage behind an output, numbered as the probe numbers bits. The stray bit shifts
    /// like any other and lights what it passes. That is not held against the scan, which must only be able to shift
    /// it out within a frame.
    pub fn inject_stray(&mut self, output: usize) {
        self.state.drivers.disturb(output);
    }

    pub fn violations(&self) -> &[Violation] {
        self.violations.list()
    }

    /// The last whole frame.
    pub fn frame(&self) -> Option<&Frame> {
        self.state.exposure.last_frame()
    }

    /// Call at power-on, at every change of [`GLASS_PINS`], and now and then besides, so that a stopped scan is seen.
    /// Returns whether a frame has just ended.
    pub fn observe(&mut self, now: Time, pins: Pins) -> bool {
        let (state, violations) = (&mut self.state, &mut self.violations);
        violations.now = now;
        let Some(before) = state.pins.replace(pins) else {
            state.supply.check_start(pins, &state.drivers, violations);
            return false;
        };
        let changed = Pins((before.0 ^ pins.0) & GLASS_PINS);
        let mut frame_ended = state.pass_time(now, before, violations);
        state.supply.observe(now, before, changed, violations);
        if changed.0 == 0 {
            return frame_ended;
        }

        let dead_time = self.profile.filament.map_or(Time::ZERO, |filament| filament.dead_time);
        state.bridge.observe(now, before, pins, dead_time, violations);
        let activity = state.drivers.observe(now, before, pins, violations);
        if changed.is_high(port::GLASS_BLANK) && state.drivers.is_blanked(pins) {
            state.darken(now, before, self.profile.limits.min_lit, violations);
        }
        if changed.is_high(port::HV_ENABLE) {
            state.switch_high_voltage(now, pins, violations);
        }
        frame_ended |= match &mut state.watch {
            Watch::Scan(scan) => {
                scan.observe(now, activity, &state.drivers);
                scan.has_rested(now) && scan.rest(&mut state.drivers, &mut state.exposure, violations)
            }
            Watch::Probe(probe) => probe.observe(now, activity, &mut state.drivers, &mut state.exposure, violations),
        };
        if changed.is_high(port::GLASS_BLANK) && !state.drivers.is_blanked(pins) {
            frame_ended |= state.light(now, violations);
        }
        frame_ended
    }
}

impl State {
    fn new(profile: &Profile, image: Image, now: Time) -> Self {
        Self {
            drivers: Drivers::new(profile),
            exposure: Exposure::new(&profile.wiring.layout),
            supply: Supply::new(profile, now),
            bridge: Bridge::default(),
            watch: match image {
                Image::Scan { frame_time } => Watch::Scan(Box::new(ScanWatch::new(profile, frame_time, now))),
                Image::Probe => Watch::Probe(ProbeWatch::new(profile.geometry().cells())),
            },
            pins: None,
            lit_since: None,
        }
    }

    /// The pins have stood until now. Returns whether a frame has ended.
    fn pass_time(&mut self, now: Time, pins: Pins, violations: &mut Violations) -> bool {
        let powered = self.supply.is_on(pins);
        match &mut self.watch {
            Watch::Scan(scan) => {
                let ended = scan.has_rested(now) && scan.rest(&mut self.drivers, &mut self.exposure, violations);
                scan.check_progress(now, self.lit_since.map_or(Time::ZERO, |since| now - since), powered, violations);
                return ended;
            }
            Watch::Probe(probe) if powered => probe.check_progress(now, violations),
            Watch::Probe(_) => {}
        }
        false
    }

    /// Returns whether a frame has ended.
    fn light(&mut self, now: Time, violations: &mut Violations) -> bool {
        self.lit_since = Some(now);
        if self.drivers.pattern().has_unknown {
            violations.add(Rule::PowerOrder, "blank ended before the drivers held a known pattern".into());
        }
        match &mut self.watch {
            Watch::Scan(scan) => {
                let ended = scan.rest(&mut self.drivers, &mut self.exposure, violations);
                scan.light(&mut self.drivers, violations);
                ended
            }
            Watch::Probe(probe) => {
                probe.light(&self.drivers, violations);
                false
            }
        }
    }

    fn darken(&mut self, now: Time, before: Pins, shortest: Time, violations: &mut Violations) {
        let Some(pulse) = self.lit_since.take().map(|since| now - since) else { return };
        if pulse + ROUNDING < shortest {
            violations.add(Rule::MinimumLit, format!("lit for {pulse}; the minimum is {shortest}"));
        }
        if let Watch::Scan(scan) = &mut self.watch {
            scan.darken(pulse, &mut self.exposure);
        }
        if self.supply.is_on(before) {
            self.exposure.expose(self.drivers.pattern(), pulse);
        }
    }

    fn switch_high_voltage(&mut self, now: Time, pins: Pins, violations: &mut Violations) {
        let on = self.supply.is_on(pins);
        self.exposure.switch_power(now, on);
        if on {
            self.supply.check_switch_on(now, pins, &mut self.drivers, violations);
        }
    }
}
