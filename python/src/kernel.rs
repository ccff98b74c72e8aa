//! An event-driven simulator's view of a bench: waits go in, and come out in the order that cocotb gives them.
//!
//! One moment of simulated time passes in these phases:
//! 1. Timers fire, in the order in which they were set.
//! 2. Queued writes and the clock's toggle show on the inputs, whose edges fire. The outputs are still the old ones.
//! 3. The gateware takes the clock edge, then the inputs. The outputs' edges fire. Any new writes lead back to 2.
//! 4. Read-only waits fire.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::mem;

use relight::constraints::Time;
use relight::hdl::{Pins, port};
use relight::sim::{Bench, TIME_LIMIT};
use relight::{Error, Result};

use crate::oscillator::{Edge, Oscillator};

/// The core clock's bit in the word of pins. No port has it.
pub const CLOCK: u64 = 1 << 63;
/// What a test drives. The flash model drives `flash_miso`, so here that is an output.
pub const INPUTS: u64 = Pins::INPUTS & !port::FLASH_MISO.mask() | CLOCK;
const PICOSECOND: Time = Time::ps(1);
/// An idle module that has not moved a pin for this long never will. It covers the 100 ms that enter test mode.
const PATIENCE: Time = Time::ms(150);

/// Names a wait. Later waits have higher numbers.
pub type Ticket = u64;

pub enum Wait {
    /// For `count` more edges of the pins in `mask`.
    Edges {
        mask: u64,
        edge: Edge,
        count: u64,
    },
    /// For the end of a frame that was made after this time.
    Frame(Time),
    ReadOnly,
}

pub struct Kernel {
    /// Its clock runs only inside `advance` and `settle`. Until a moment's phase 3, it is a picosecond behind.
    pub bench: Bench,
    now: Time,
    /// The pins and the clock, as a test sees them.
    shown: u64,
    /// Which inputs have a write queued, and their new levels.
    queued: (u64, u64),
    /// The bench has yet to be brought up to `now` and `shown`.
    unsettled: bool,
    /// A rising clock edge is shown that the bench has not had.
    owes_edge: bool,
    /// The bench ran this moment's rising edge before it was shown.
    edge_was_run: bool,
    read_only: bool,
    oscillator: Option<Oscillator>,
    has_reset: bool,
    last_ticket: Ticket,
    timers: BTreeSet<(Time, Ticket)>,
    timer_ends: HashMap<Ticket, Time>,
    waits: BTreeMap<Ticket, Wait>,
}

impl Kernel {
    /// At power-on, with the clock low and stopped.
    pub fn new(mut bench: Bench) -> Self {
        bench.stop_clock();
        Self {
            now: bench.now(),
            shown: bench.pins().0,
            queued: (0, 0),
            unsettled: false,
            owes_edge: false,
            edge_was_run: false,
            read_only: false,
            oscillator: None,
            has_reset: bench.design().ports().contains(&port::RESET_N),
            last_ticket: 0,
            timers: BTreeSet::new(),
            timer_ends: HashMap::new(),
            waits: BTreeMap::new(),
            bench,
        }
    }

    pub fn now(&self) -> Time {
        self.now
    }

    pub fn pins(&self) -> u64 {
        self.shown
    }

    pub fn is_read_only(&self) -> bool {
        self.read_only
    }

    pub fn clock_period(&self) -> Option<Time> {
        self.oscillator.map(|oscillator| oscillator.period)
    }

    /// Queues new levels for the inputs in `mask`. The last write to a pin wins.
    pub fn write(&mut self, mask: u64, levels: u64) {
        let mask = mask & INPUTS;
        self.queued = (self.queued.0 | mask, self.queued.1 & !mask | levels & mask);
    }

    pub fn start_clock(&mut self, period: Time, high: Time, starts_high: bool) -> Result<()> {
        let oscillator = Oscillator::new(self.now, period, high, starts_high);
        self.oscillator = Some(oscillator.ok_or_else(|| Error::input("a clock must spend some time at each level"))?);
        self.write_clock(starts_high);
        Ok(())
    }

    pub fn stop_clock(&mut self) {
        self.oscillator = None;
    }

    pub fn set_timer(&mut self, delay: Time) -> Ticket {
        let (ticket, end) = (self.next_ticket(), self.now + delay);
        self.timers.insert((end, ticket));
        self.timer_ends.insert(ticket, end);
        ticket
    }

    pub fn wait(&mut self, wait: Wait) -> Ticket {
        let ticket = self.next_ticket();
        self.waits.insert(ticket, wait);
        ticket
    }

    /// Does nothing if the wait has ended.
    pub fn cancel(&mut self, ticket: Ticket) {
        match self.timer_ends.remove(&ticket) {
            Some(end) => self.timers.remove(&(end, ticket)),
            None => self.waits.remove(&ticket).is_some(),
        };
    }

    /// Runs until some waits end, and gives them. Gives none if none ever can, or if a glass rule has been broken.
    pub fn run(&mut self) -> Result<Vec<Ticket>> {
        while self.bench.violations().is_empty() {
            let ended = if let Some(&(_, ticket)) = self.timers.first().filter(|(end, _)| *end <= self.now) {
                self.cancel(ticket);
                vec![ticket]
            } else if self.unsettled {
                self.settle()?
            } else if self.queued.0 != 0 {
                self.show_writes()
            } else if !self.read_only {
                self.read_only = true;
                self.end_waits(|wait| matches!(wait, Wait::ReadOnly))
            } else if self.advance()? {
                continue;
            } else {
                break;
            };
            if !ended.is_empty() && self.bench.violations().is_empty() {
                return Ok(ended);
            }
        }
        Ok(Vec::new())
    }

    /// Brings the bench up to the present moment, as a test ends.
    pub fn catch_up(&mut self) -> Result<()> {
        self.bench.stop_clock();
        self.bench.run_until(self.now, 0).map(|_| ())
    }

    /// Phase 2.
    fn show_writes(&mut self) -> Vec<Ticket> {
        let (mask, levels) = mem::take(&mut self.queued);
        self.owes_edge = !self.shown & levels & CLOCK != 0 && !mem::take(&mut self.edge_was_run);
        self.unsettled = true;
        self.show(self.shown & !mask | levels)
    }

    /// Phase 3.
    fn settle(&mut self) -> Result<Vec<Ticket>> {
        self.unsettled = false;
        if mem::take(&mut self.owes_edge) {
            self.bench.start_clock(self.now, TIME_LIMIT);
        }
        self.bench.run_until(self.now, 0)?;
        self.bench.stop_clock();
        self.bench.drive(Pins(self.shown))?;
        Ok(self.show(self.shown & CLOCK | self.bench.pins().0))
    }

    /// Changes the pins that a test sees, and gives the waits which that ends.
    fn show(&mut self, pins: u64) -> Vec<Ticket> {
        let changed = mem::replace(&mut self.shown, pins) ^ pins;
        let frame_made = self.bench.frame().map(|frame| frame.prepared_after);
        self.end_waits(|wait| match wait {
            Wait::Edges { mask, edge, count } => {
                *count -= u64::from(changed & *mask != 0 && edge.ends_at(pins & *mask != 0));
                *count == 0
            }
            Wait::Frame(asked) => frame_made.is_some_and(|made| made >= *asked),
            Wait::ReadOnly => false,
        })
    }

    /// Moves to the next moment at which a wait may end. Returns false if there is none.
    fn advance(&mut self) -> Result<bool> {
        let (start, due, watch) = (self.now, self.next_due(), self.watched_outputs());
        let Some(oscillator) = self.oscillator else {
            self.now = due.unwrap_or(start);
            self.read_only = due.is_none();
            return self.catch_up().map(|()| due.is_some());
        };
        let (deadline, watch) = match due {
            Some(due) => (due, watch),
            None if watch == 0 => return Ok(false),
            None => (start + if self.is_at_rest() { PATIENCE } else { TIME_LIMIT }, watch | port::IDLE.mask()),
        };
        self.bench.start_clock(oscillator.time_of(Edge::Rising, 1, start), oscillator.period);
        let stopped_early = self.bench.run_until(deadline - PICOSECOND, watch)?;
        self.bench.stop_clock();
        self.now = if stopped_early { self.bench.now() } else { deadline };
        self.read_only = false;
        self.edge_was_run = stopped_early;

        // Show everything up to the picosecond before. This moment's toggle goes through the phases like any write.
        let just_before = self.now - PICOSECOND;
        for wait in self.waits.values_mut() {
            if let Wait::Edges { mask: CLOCK, edge, count } = wait {
                *count -= oscillator.count(*edge, start, just_before);
            }
        }
        let pins = if stopped_early { self.shown & !CLOCK } else { self.bench.pins().0 };
        self.shown = if oscillator.level_at(just_before) { pins | CLOCK } else { pins };
        self.write_clock(oscillator.level_at(self.now));
        Ok(stopped_early || due.is_some())
    }

    /// When the first timer or wait for the clock ends.
    fn next_due(&self) -> Option<Time> {
        let clock_waits = self.waits.values().filter_map(|wait| match *wait {
            Wait::Edges { mask: CLOCK, edge, count } => Some(self.oscillator?.time_of(edge, count, self.now)),
            _ => None,
        });
        clock_waits.chain(self.timers.first().map(|&(end, _)| end)).min()
    }

    fn watched_outputs(&self) -> u64 {
        self.waits.values().fold(0, |watch, wait| match wait {
            Wait::Edges { mask, .. } => watch | mask & !INPUTS,
            // A frame ends as a pattern is latched.
            Wait::Frame(_) => watch | port::GLASS_LATCH.mask(),
            Wait::ReadOnly => watch,
        })
    }

    /// Whether the module has no work in hand that could change an output much later.
    fn is_at_rest(&self) -> bool {
        let pins = Pins(self.shown);
        pins.is_high(port::IDLE) || self.has_reset && !pins.is_high(port::RESET_N)
    }

    fn end_waits(&mut self, mut has_ended: impl FnMut(&mut Wait) -> bool) -> Vec<Ticket> {
        let mut ended = Vec::new();
        self.waits.retain(|&ticket, wait| {
            let ends = has_ended(wait);
            ended.extend(ends.then_some(ticket));
            !ends
        });
        ended
    }

    fn write_clock(&mut self, high: bool) {
        self.write(CLOCK, if high { CLOCK } else { 0 });
    }

    fn next_ticket(&mut self) -> Ticket {
        self.last_ticket += 1;
        self.last_ticket
    }
}
