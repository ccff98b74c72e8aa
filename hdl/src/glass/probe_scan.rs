use relight_constraints::Tube;
use relight_constraints::tube::ChainLengths;
use rust_hdl::prelude::*;

use super::filament::FilamentDrive;
use super::scan::GlassPins;
use super::schedule::{PROBE_TRANSFER, Schedule};
use super::sequencer::Sequencer;
use super::shifter::Shifter;
use crate::parts::{Counter, Rom, assemble};
use crate::probe::{BitPair, decimal};
use crate::settle::Settle;

/// Matches no bit number, since it is not decimal.
const NO_BIT: u64 = 0xFFF;

/// The numbers of the bits that one clock pulse carries.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct BitNumbers {
    main: Bits<12>,
    grids: Bits<12>,
}

/// Latches one pair of bits for one cell's share of each frame, and all zeros for the rest.
///
/// Every transfer is longer than any chain, with zeros first. So whatever the true length, wiring or blank polarity,
/// at most two outputs are on, and only for that share. `pair` is read between transfers.
#[derive(LogicBlock, Settle)]
pub struct ProbeScan {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub pair: Signal<In, BitPair>,
    pub settled: Signal<Out, Bit>,
    pub pins: Signal<Out, GlassPins>,

    sequencer: Sequencer,
    shifter: Shifter,
    filament: FilamentDrive,
    numbers: Rom<BitNumbers, 9>,
    /// The heartbeat keeps the pace of a real scan, for which the monostable was built.
    beat: Counter<20>,
    heartbeat: DFF<Bit>,
    sending_zeros: DFF<Bit>,
    sent: DFF<BitPair>,
    latch_low: Constant<Bit>,
    blank_high: Constant<Bit>,
}

impl ProbeScan {
    pub fn new(tube: &Tube, schedule: &Schedule, lengths: ChainLengths) -> Self {
        // A chain's last bit goes out with the last pulse.
        let number = |pulse: usize, first: usize, length: usize| {
            let bit = (pulse + length).checked_sub(PROBE_TRANSFER).filter(|&bit| bit < length);
            bit.map_or(bits(NO_BIT), |bit| decimal(first + bit))
        };
        let numbers = |pulse| BitNumbers {
            main: number(pulse, 0, lengths.main),
            grids: number(pulse, lengths.main, lengths.grids),
        };
        assemble! {
            sequencer: Sequencer::new(schedule),
            shifter: Shifter::new(tube, schedule),
            filament: FilamentDrive::new(schedule),
            numbers: Rom::new((0..=PROBE_TRANSFER).map(numbers)),
            beat: Counter::new(schedule.beat),
            latch_low: Constant::new(!tube.driver.latch_active.is_high()),
            blank_high: Constant::new(tube.driver.blank_active.is_high());
            clock, awake, pair, settled, pins, heartbeat, sending_zeros, sent
        }
    }
}

impl Logic for ProbeScan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sequencer, shifter, filament, numbers, beat);
        dff_setup!(self, clock, heartbeat, sending_zeros, sent);
        self.sequencer.awake.next = self.awake.val();
        self.sequencer.level.next = 0.into();
        self.sequencer.power.next = true;
        self.sequencer.frame_is_next.next = false;
        self.settled.next = self.sequencer.powered.val();
        self.filament.awake.next = self.awake.val();
        self.beat.restart.next = false;
        self.beat.step.next = self.awake.val();
        self.heartbeat.d.next = self.heartbeat.q.val() ^ self.beat.at_last.val();
        if self.sequencer.next_pattern.val() {
            self.sending_zeros.d.next = !self.sending_zeros.q.val();
            self.sent.d.next = self.pair.val();
        }

        self.shifter.start.next = self.sequencer.shift.val();
        self.numbers.address.next = self.shifter.index.val();
        self.shifter.wanted.next.main = !self.sending_zeros.q.val()
            && (self.numbers.data.val().main == self.sent.q.val().j
                || self.numbers.data.val().main == self.sent.q.val().k);
        self.shifter.wanted.next.grids = !self.sending_zeros.q.val()
            && (self.numbers.data.val().grids == self.sent.q.val().j
                || self.numbers.data.val().grids == self.sent.q.val().k);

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
