//! Drives a design's pins from a logic-analyser capture, lists the traffic, and warns of what would spoil a retrofit.
//!
//! ```no_run
//! use relight_capture::formats::Capture;
//! use relight_capture::replay::Replay;
//! use relight_hdl::{Design, Module};
//! use relight_sim::{Bench, EngineKind};
//!
//! let design = Design::builder(Module::find("cu205")?).build()?;
//! let plan = Replay::new(&design, Capture::open("host.sr".as_ref(), None)?).map("sin", "D3")?.plan()?;
//! let outcome = plan.run(&mut Bench::new(&design, EngineKind::Verilator)?, None, |entry| Ok(println!("{entry}")))?;
//! assert!(outcome.warnings.is_empty());
//! # Ok::<(), relight_support::Error>(())
//! ```

mod bus;
mod clocked;
mod feed;
mod findings;
mod interface;
mod line;
pub(crate) mod line_fit;
pub(crate) mod listing;
mod monitor;
mod outrun;
mod pauses;
mod player;
mod spelling;
mod survey;
mod three_wire;
mod uart;
mod wiring;

use std::ops::ControlFlow;

use relight_constraints::Time;
use relight_hdl::Design;
use relight_sim::film::Film;
use relight_sim::{Bench, Report, TIME_LIMIT};
use relight_support::{Error, Result};

use self::feed::{Feed, Step};
use self::interface::Interface;
pub use self::listing::Entry;
pub(crate) use self::listing::Stamp;
use self::monitor::Monitor;
pub(crate) use self::pauses::Pause;
use self::pauses::{Visitor, Visits};
use self::player::Player;
use self::survey::Survey;
use self::wiring::Requests;
use crate::formats::Capture;

/// A capture, and how to wire it to a design.
#[must_use]
pub struct Replay {
    design: Design,
    interface: Interface,
    capture: Capture,
    requests: Requests,
    until: Time,
    exact: bool,
}

/// A replay whose wiring is settled, and whose capture has been read through and found sound.
pub struct Plan {
    design: Design,
    feed: Feed,
    survey: Survey,
    exact: bool,
}

/// It serialises as the JSON report.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    #[serde(flatten)]
    pub report: Report,
    /// What would spoil the retrofit, or this replay of it.
    pub warnings: Vec<String>,
    /// What is worth knowing, and may be no fault.
    pub notes: Vec<String>,
}

impl Outcome {
    /// Fails if there is any warning.
    pub fn check_warnings(&self) -> Result<()> {
        match self.warnings.len() {
            0 => Ok(()),
            1 => Err(Error::failed("there is a warning, and --strict allows none")),
            count => Err(Error::failed(format!("there are {count} warnings, and --strict allows none"))),
        }
    }
}

impl Replay {
    pub fn new(design: &Design, capture: Capture) -> Self {
        let (design, interface) = (design.clone(), Interface::of(design));
        Self { design, interface, capture, requests: Requests::default(), until: Time::MAX, exact: false }
    }

    /// Drives `pin` from `channel`, whatever their names.
    pub fn map(mut self, pin: &str, channel: &str) -> Result<Self> {
        self.requests.map(self.interface.pin(pin)?, &self.capture, channel).map(|()| self)
    }

    pub fn tie(mut self, pin: &str, level: bool) -> Result<Self> {
        self.requests.tie(self.interface.pin(pin)?, level).map(|()| self)
    }

    /// For a channel that was taken on the far side of an inverter.
    pub fn invert(mut self, pin: &str) -> Result<Self> {
        self.requests.inverted |= self.interface.pin(pin)?.mask();
        Ok(self)
    }

    /// Stops this long after the first sample. A serial byte that has begun is finished.
    pub fn until(self, until: Time) -> Self {
        Self { until, ..self }
    }

    /// Whether to simulate idle gaps in full. The last picture is the same either way, blink phase aside.
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    pub(crate) fn design(&self) -> &Design {
        &self.design
    }

    pub(crate) fn capture(&self) -> &Capture {
        &self.capture
    }

    /// Keeps channels that have another use from being matched by name.
    pub(crate) fn reserve(mut self, channels: impl Iterator<Item = usize>) -> Self {
        self.requests.reserved.extend(channels);
        self
    }

    /// Matches the other pins by name, and reads the capture through, so that a bad one costs no simulation.
    pub fn plan(self) -> Result<Plan> {
        let Self { design, interface, capture, requests, until, exact } = self;
        let wiring = requests.complete(&interface, &capture)?;
        let feed = Feed { capture, interface, wiring, until };
        let survey = Survey::take(&design, &feed, exact)?;
        if survey.busy_time > TIME_LIMIT {
            let fault = format!("it needs {} of simulated time, and the limit is {TIME_LIMIT}", survey.busy_time);
            let hints: String = survey.warnings.iter().map(|warning| format!("\n{warning}")).collect();
            return Err(Error::input(format!("{fault}; stop sooner with --until{hints}")).at(feed.capture.name()));
        }
        Ok(Plan { design, feed, survey, exact })
    }
}

impl Plan {
    /// What drives each pin, and which channels are left over, as lines for the user.
    pub fn wiring(&self) -> Vec<String> {
        self.feed.wiring.describe(&self.feed.interface, &self.feed.capture)
    }

    /// What is known to be amiss before anything is simulated. [`Outcome::warnings`] starts with these.
    pub fn warnings(&self) -> Vec<String> {
        [self.feed.wiring.warnings(&self.feed.interface), self.survey.warnings.clone()].concat()
    }

    /// About how much time will be simulated.
    pub fn length(&self) -> Time {
        let limits = &self.design.profile().limits;
        limits.power_up + self.survey.busy_time + limits.refresh.period() * 2
    }

    /// Plays the capture on a fresh bench of the same design, and closes any recording. `list` takes the traffic as it
    /// is decoded. A `film` of this bench is kept to the capture's time. A broken glass rule is in the report.
    pub fn run(self, bench: &mut Bench, film: Option<&Film>, list: impl FnMut(Entry) -> Result<()>) -> Result<Outcome> {
        self.run_visiting(bench, film, list, &[], &mut |_, _, _| Ok(()))
    }

    pub(crate) fn capture(&self) -> &Capture {
        &self.feed.capture
    }

    /// The same, with a visit to the bench in each of the `pauses` in which the module goes idle.
    pub(crate) fn run_visiting(
        &self,
        bench: &mut Bench,
        film: Option<&Film>,
        mut list: impl FnMut(Entry) -> Result<()>,
        pauses: &[Pause],
        visitor: Visitor,
    ) -> Result<Outcome> {
        let mut visits = Visits::new(pauses, visitor);
        let mut monitor = Monitor::new(&self.design, &self.feed, &self.survey);
        let mut player = Player::new(bench, &self.feed, film, self.exact);
        self.for_each_step(|step| {
            visits.make_before(step, &mut player)?;
            let before = player.run_to(step)?;
            monitor.observe(step, before, player.take_move()).into_iter().try_for_each(&mut list)?;
            player.drive(step).map(|()| ControlFlow::Continue(()))
        })?;
        let (last_entries, findings) = monitor.finish();
        last_entries.into_iter().try_for_each(list)?;

        let (mut warnings, mut notes) = findings.into_lines();
        warnings.splice(..0, self.warnings());
        notes.extend(player.note());
        Ok(Outcome { report: player.finish()?, warnings, notes })
    }

    fn for_each_step(&self, mut take: impl FnMut(Step) -> Result<ControlFlow<()>>) -> Result<()> {
        match &self.survey.steps {
            Some(steps) => steps.iter().try_for_each(|&step| take(step).map(drop)),
            None => self.feed.read(take).map(drop),
        }
    }
}
