use relight_constraints::Tube;
use relight_constraints::tube::{Anode, ChainBit};
use rust_hdl::prelude::*;

use super::Schedule;
use super::filament::FilamentDrive;
use super::sequencer::Sequencer;
use super::shifter::Shifter;
use crate::parts::{Counter, Rom, assemble};
use crate::settle::Settle;

/// The dot that the scan will send next. It stands for at least four cycles, and the answer is taken in the fourth,
/// which leaves a screen three memory reads in a row. The underline anode is dot (0, 7).
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct DotRequest {
    pub column: Bits<6>,
    pub row: Bits<2>,
    pub x: Bits<3>,
    pub y: Bits<3>,
    pub plane: Bits<2>,
}

/// The glass side's pins. Each comes straight from one register, so none can glitch.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct GlassPins {
    pub clock: Bit,
    pub data: Bit,
    pub grid_data: Bit,
    pub latch: Bit,
    pub blank: Bit,
    pub hv_enable: Bit,
    pub heartbeat: Bit,
    pub filament_a: Bit,
    pub filament_b: Bit,
}

/// What one clock pulse of a transfer carries: with two chains, both a grid and an anode.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct ChainWord {
    grid: Bit,
    grid_column: Bits<6>,
    grid_row: Bits<2>,
    anode: Bit,
    anode_row: Bits<2>,
    x: Bits<3>,
    y: Bits<3>,
}

/// Shows the grids in turn, for ever, asking a screen for each dot. It has no reset.
///
/// A grid's bit is set by comparison with the scan's own counters, so nothing that a screen answers can light two.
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

    sequencer: Sequencer,
    shifter: Shifter,
    filament: FilamentDrive,
    chain: Rom<ChainWord, 9>,
    // These three name the pattern being shifted, which is one ahead of the pattern on show.
    plane: Counter<2>,
    column: Counter<6>,
    row: Counter<2>,
    next_slot: Signal<Local, Bit>,
    grid_bit: Signal<Local, Bit>,
    heartbeat: DFF<Bit>,
    two_chains: Constant<Bit>,
    latch_low: Constant<Bit>,
    blank_high: Constant<Bit>,
}

impl Scan {
    pub fn new(tube: &Tube, schedule: &Schedule) -> Self {
        let columns = tube.geometry.columns;
        assemble! {
            sequencer: Sequencer::new(schedule),
            shifter: Shifter::new(tube, schedule),
            filament: FilamentDrive::new(schedule),
            chain: Rom::new(chain_words(tube)),
            plane: Counter::new(schedule.dimming.planes as u64),
            column: Counter::new(columns as u64),
            row: Counter::new((tube.grids().len() / columns) as u64),
            two_chains: Constant::new(!tube.wiring.grid_chain.is_empty()),
            latch_low: Constant::new(!tube.driver.latch_active.is_high()),
            blank_high: Constant::new(tube.driver.blank_active.is_high());
            clock, awake, level, power, dot, request, between_frames, settled, pins, next_slot, grid_bit, heartbeat
        }
    }
}

/// One word for each clock pulse, and a spare for the shifter's count past the end.
fn chain_words(tube: &Tube) -> Vec<ChainWord> {
    let length = tube.wiring.transfer_length();
    let mut words = vec![ChainWord::default(); length + 1];
    for chain in [&tube.wiring.chain, &tube.wiring.grid_chain] {
        for (word, bit) in words[length - chain.len()..].iter_mut().zip(chain) {
            let (row, x, y) = match *bit {
                ChainBit::Unused => continue,
                ChainBit::Grid(grid) => {
                    (word.grid, word.grid_row, word.grid_column) = (true, grid.row.to_bits(), grid.column.to_bits());
                    continue;
                }
                ChainBit::Anode(Anode::Dot { row, x, y }) => (row, x, y),
                ChainBit::Anode(Anode::Underline { row }) => (row, 0, 7),
            };
            (word.anode, word.anode_row, word.x, word.y) = (true, row.to_bits(), x.to_bits(), y.to_bits());
        }
    }
    words
}

impl Logic for Scan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sequencer, shifter, filament, chain, plane, column, row, heartbeat);
        self.sequencer.awake.next = self.awake.val();
        self.filament.awake.next = self.awake.val();
        self.sequencer.level.next = self.level.val();
        self.sequencer.power.next = self.power.val();
        self.sequencer.frame_is_next.next =
            !self.plane.count.val().any() && !self.column.count.val().any() && !self.row.count.val().any();
        self.settled.next = self.sequencer.powered.val() == self.power.val();

        self.next_slot.next = self.sequencer.next_pattern.val() && self.plane.at_last.val();
        self.plane.restart.next = false;
        self.plane.step.next = self.sequencer.next_pattern.val();
        self.column.restart.next = false;
        self.column.step.next = self.next_slot.val();
        self.row.restart.next = false;
        self.row.step.next = self.next_slot.val() && self.column.at_last.val();
        self.between_frames.next = self.next_slot.val() && self.column.at_last.val() && self.row.at_last.val();
        self.heartbeat.d.next = self.heartbeat.q.val() ^ self.next_slot.val();

        self.shifter.start.next = self.sequencer.shift.val();
        self.chain.address.next = self.shifter.index.val();
        self.request.next.column = self.column.count.val();
        // Rows belong either to the grids or to the anodes, so one of these is 0.
        self.request.next.row = self.row.count.val() | self.chain.data.val().anode_row;
        self.request.next.x = self.chain.data.val().x;
        self.request.next.y = self.chain.data.val().y;
        self.request.next.plane = self.plane.count.val();

        self.grid_bit.next = self.chain.data.val().grid
            && self.chain.data.val().grid_column == self.column.count.val()
            && self.chain.data.val().grid_row == self.row.count.val();
        self.shifter.wanted.next.main =
            (self.chain.data.val().anode && self.dot.val()) || (self.grid_bit.val() && !self.two_chains.val());
        self.shifter.wanted.next.grids = self.grid_bit.val() && self.two_chains.val();

        // Registers start at 0, which must mean dark and unlatched whatever the driver's polarities.
        self.pins.next.clock = self.shifter.chain_clock.val();
        self.pins.next.data = self.shifter.data.val().main;
        self.pins.next.grid_data = self.shifter.data.val().grids;
        self.pins.next.latch = self.sequencer.latch.val() ^ self.latch_low.val();
        self.pins.next.blank = self.sequencer.lit.val() ^ self.blank_high.val();
        self.pins.next.hv_enable = self.sequencer.powered.val();
        self.pins.next.heartbeat = self.heartbeat.q.val();
        self.pins.next.filament_a = self.filament.a.val();
        self.pins.next.filament_b = self.filament.b.val();
    }
}
