use relight_constraints::Profile;
use relight_constraints::tube::{Anode, ChainBit, Layout};

use super::Schedule;
use super::drive::Drive;
use super::token::Burst;
use crate::Design;
use crate::parts::{Counter, Lookup, Rom, assemble};
use crate::port::GlassPins;
use crate::prelude::*;

/// The dot that the scan will send next. It stands for at least four cycles, and the answer is taken in the fourth,
/// which leaves a screen three memory reads in a row. The underline anode is dot (0, 7).
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DotRequest {
    pub column: Bits<6>,
    pub row: Bits<3>,
    pub x: Bits<3>,
    pub y: Bits<3>,
    pub plane: Bits<2>,
}

/// What one lookup of a transfer is for: with a grid chain, both a grid and an anode.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct ChainWord {
    grid: Bit,
    column: Bits<6>,
    band: Bits<3>,
    anode: Bit,
    set: Bits<3>,
    x: Bits<3>,
    y: Bits<3>,
}

/// One pulse of a token's round, and the grid that its burst leads to.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct RoundWord {
    data: Bit,
    stop: Bit,
    column: Bits<6>,
    band: Bits<3>,
}

/// Where a band of grids meets a set of anodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Crossing {
    row: Bits<3>,
    exists: Bit,
}

/// Everything from a screen's dots to the glass pins: it shows the grids in turn, for ever. It has no reset, and
/// from any state of its counters it is right again within a frame.
///
/// Only its own counters and tables decide the grids' bits, so nothing that a screen answers can light two.
#[derive(LogicBlock, Settle)]
pub struct Scan {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    /// An index into the module's brightness levels.
    pub level: Signal<In, Bits<3>>,
    pub power: Signal<In, Bit>,
    pub dot: Signal<In, Bit>,
    pub request: Signal<Out, DotRequest>,
    /// Pulse: the last dot of a frame has been asked for, and the first of the next has not.
    pub between_frames: Signal<Out, Bit>,
    /// The high voltage is as `power` asks.
    pub settled: Signal<Out, Bit>,
    pub pins: Signal<Out, GlassPins>,

    drive: Drive,
    chain: Rom<ChainWord, 12>,
    // The grid whose pattern is being shifted comes from these counters, or from the place in a token's round.
    column: Counter<6>,
    band: Counter<3>,
    round: Vec<Rom<RoundWord, 12>>,
    /// By band and set, where the row is not simply one or the other.
    crossings: Vec<Lookup<Crossing, 6>>,
    turn: Signal<Local, RoundWord>,
    crossing: Signal<Local, Crossing>,
    grid_bit: Signal<Local, Bit>,
    grids_apart: Constant<Bit>,
}

impl Scan {
    pub fn new(design: &Design) -> Self {
        let (profile, schedule) = (design.profile(), design.schedule());
        let (layout, round) = (&profile.wiring.layout, round_words(&schedule.round));
        let counter = |length: usize| if schedule.token.is_some() { 1 } else { length as u64 };
        assemble! {
            drive: Drive::new(profile, schedule, round.len()),
            chain: Rom::new(chain_words(profile, schedule)),
            column: Counter::new(counter(layout.geometry().columns)),
            band: Counter::new(counter(layout.bands())),
            round: schedule.token.map(|_| Rom::new(round)).into_iter().collect(),
            crossings: layout.named().is_none().then(|| Lookup::new(crossings(layout))).into_iter().collect(),
            grids_apart: Constant::new(!profile.wiring.grid_chain.is_empty());
            clock, awake, level, power, dot, request, between_frames, settled, pins, turn, crossing, grid_bit
        }
    }
}

fn chain_words(profile: &Profile, schedule: &Schedule) -> Vec<ChainWord> {
    let (wiring, lengths) = (&profile.wiring, schedule.lengths.chains());
    let grids = if schedule.token.is_some() { 0 } else { wiring.grid_chain.len() };
    let words = schedule.transfer.wanted(&lengths, grids).map(|wanted| {
        let main = wanted.main.map(|(line, place)| wiring.chains[line][place]);
        main.into_iter().chain(wanted.grids.map(|place| wiring.grid_chain[place])).fold(ChainWord::default(), with_bit)
    });
    words.collect()
}

fn with_bit(word: ChainWord, bit: ChainBit) -> ChainWord {
    let (set, x, y) = match bit {
        ChainBit::Unused => return word,
        ChainBit::Grid(grid) => {
            return ChainWord { grid: true, column: grid.column.to_bits(), band: grid.row.to_bits(), ..word };
        }
        ChainBit::Anode(Anode::Dot { row, x, y }) => (row, x, y),
        ChainBit::Anode(Anode::Underline { row }) => (row, 0, 7),
    };
    ChainWord { anode: true, set: set.to_bits(), x: x.to_bits(), y: y.to_bits(), ..word }
}

/// Each burst ends with a spare word, for the shifter's count past its end.
fn round_words(round: &[Burst]) -> Vec<RoundWord> {
    let mut words = Vec::new();
    for Burst { grid, bits } in round {
        let word = RoundWord { column: grid.column.to_bits(), band: grid.row.to_bits(), ..RoundWord::default() };
        words.extend(bits.iter().map(|&data| RoundWord { data, ..word }));
        words.push(RoundWord { stop: true, ..word });
    }
    words
}

fn crossings(layout: &Layout) -> impl Iterator<Item = Crossing> {
    let row = |index| layout.row_at(index / 8, index % 8);
    (0..8 * layout.bands()).map(row).map(|row| Crossing { row: row.unwrap_or(0).to_bits(), exists: row.is_some() })
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, drive, chain, column, band);
        self.drive.awake.next = self.awake.val();
        self.drive.level.next = self.level.val();
        self.drive.power.next = self.power.val();
        self.settled.next = self.drive.settled.val();
        self.pins.next = self.drive.pins.val();

        self.column.restart.next = false;
        self.column.step.next = self.drive.planes_done.val();
        self.band.restart.next = false;
        self.band.step.next = self.column.step.val() && self.column.at_last.val();
        self.between_frames.next = self.band.step.val() && self.band.at_last.val();
        self.drive.first_slot.next = !self.column.count.val().any() && !self.band.count.val().any();

        self.turn.next.data = false;
        self.turn.next.stop = false;
        self.turn.next.column = self.column.count.val();
        self.turn.next.band = self.band.count.val();
        for only in 0..self.round.len() {
            self.round[only].clock.next = self.clock.val();
            self.round[only].address.next = self.drive.token_index.val();
            self.turn.next = self.round[only].data.val();
        }
        self.drive.token_wanted.next = self.turn.val().data;
        self.drive.token_stop.next = self.turn.val().stop;

        self.chain.address.next = self.drive.index.val();
        // With one band or one set, the other's number is the row.
        self.crossing.next.row = self.turn.val().band | self.chain.data.val().set;
        self.crossing.next.exists = true;
        for only in 0..self.crossings.len() {
            self.crossings[only].index.next =
                (bit_cast::<6, 3>(self.turn.val().band) << 3) | bit_cast::<6, 3>(self.chain.data.val().set);
            self.crossing.next = self.crossings[only].value.val();
        }
        self.request.next.column = self.turn.val().column;
        self.request.next.row = self.crossing.val().row;
        self.request.next.x = self.chain.data.val().x;
        self.request.next.y = self.chain.data.val().y;
        self.request.next.plane = self.drive.plane.val();

        self.grid_bit.next = self.chain.data.val().grid
            && self.chain.data.val().column == self.column.count.val()
            && self.chain.data.val().band == self.band.count.val();
        self.drive.wanted.next.main = (self.chain.data.val().anode && self.crossing.val().exists && self.dot.val())
            || (self.grid_bit.val() && !self.grids_apart.val());
        self.drive.wanted.next.grids = self.grid_bit.val() && self.grids_apart.val();
    }
}
