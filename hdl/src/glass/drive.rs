use relight_constraints::Profile;
use relight_constraints::tube::GridClock;

use super::Schedule;
use super::filament::FilamentDrive;
use super::sequencer::Sequencer;
use super::shifter::{ChainBits, Shifter};
use crate::parts::{Counter, assemble};
use crate::port::GlassPins;
use crate::prelude::*;

/// Makes every glass pin, from a [`Schedule`] and the bits that it asks for. The scan and the probe image differ only
/// in their answers, and no answer changes the timing.
///
/// Each pin comes straight from one register, so none can glitch. Registers start at 0, which means dark, unlatched
/// and without high voltage, whatever the polarities.
#[derive(LogicBlock, Settle)]
pub struct Drive {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    /// An index into the schedule's levels.
    pub level: Signal<In, Bits<3>>,
    pub power: Signal<In, Bit>,
    /// The plane of the pattern being shifted, which is one ahead of the pattern on show.
    pub plane: Signal<Out, Bits<2>>,
    /// Pulse: the last plane has been shifted, and `plane` goes back to 0.
    pub planes_done: Signal<Out, Bit>,
    /// Plane 0 would start a frame.
    pub first_slot: Signal<In, Bit>,
    /// The lookups of the main transfer: see [`Shifter`].
    pub index: Signal<Out, Bits<12>>,
    pub wanted: Signal<In, ChainBits>,
    /// The same for a grid register that is moved by itself. `plane` moves on only when this index is back at 0.
    pub token_index: Signal<Out, Bits<12>>,
    pub token_wanted: Signal<In, Bit>,
    pub token_stop: Signal<In, Bit>,
    /// The high voltage is as `power` asks.
    pub settled: Signal<Out, Bit>,
    pub pins: Signal<Out, GlassPins>,

    sequencer: Sequencer,
    shifter: Shifter,
    token: Vec<Shifter>,
    filament: FilamentDrive,
    planes: Counter<2>,
    beat: Counter<16>,
    token_bits: Signal<Local, ChainBits>,
    grid_bits: Signal<Local, ChainBits>,
    grid_pulses: Signal<Local, Bit>,
    heartbeat: DFF<Bit>,
    timed_beat: Constant<Bit>,
    has_latch: Constant<Bit>,
    latch_clocks_grids: Constant<Bit>,
    latch_low: Constant<Bit>,
    blank_high: Constant<Bit>,
    data_low: Constant<Bit>,
    grid_data_low: Constant<Bit>,
    hv_low: Constant<Bit>,
}

impl Drive {
    /// `token_lookups` is the length of the table that `token_index` runs round.
    pub fn new(profile: &Profile, schedule: &Schedule, token_lookups: usize) -> Self {
        let (driver, signalling) = (profile.driver, profile.signalling);
        assemble! {
            sequencer: Sequencer::new(schedule),
            shifter: Shifter::new(&schedule.transfer, schedule.transfer.lookups()),
            token: schedule.token.iter().map(|token| Shifter::new(token, token_lookups)).collect(),
            filament: FilamentDrive::new(schedule),
            planes: Counter::new(schedule.dimming.planes as u64),
            beat: Counter::new(schedule.beat.unwrap_or(1)),
            timed_beat: Constant::new(schedule.beat.is_some()),
            has_latch: Constant::new(signalling.has_latch),
            latch_clocks_grids: Constant::new(schedule.grid_clock == GridClock::Latch),
            latch_low: Constant::new(!driver.latch_active.is_high()),
            blank_high: Constant::new(driver.blank_active.is_high()),
            data_low: Constant::new(!signalling.data_active.is_high()),
            grid_data_low: Constant::new(!signalling.data_active.is_high() && schedule.lengths.grids > 0),
            hv_low: Constant::new(!signalling.hv_active.is_high());
            clock, awake, level, power, plane, planes_done, first_slot, index, wanted, token_index, token_wanted,
            token_stop, settled, pins, token_bits, grid_bits, grid_pulses, heartbeat
        }
    }
}

impl Logic for Drive {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sequencer, shifter, filament, planes, beat, heartbeat);
        self.shifter.start.next = self.sequencer.shift.val();
        self.shifter.stop.next = false;
        self.shifter.wanted.next = self.wanted.val();
        self.index.next = self.shifter.index.val();

        self.grid_bits.next = self.shifter.data.val();
        self.grid_pulses.next = self.shifter.chain_clock.val();
        self.token_index.next = 0.into();
        self.token_bits.next.main = false;
        self.token_bits.next.grids = self.token_wanted.val();
        for only in 0..self.token.len() {
            self.token[only].clock.next = self.clock.val();
            self.token[only].start.next = self.sequencer.advance.val();
            self.token[only].stop.next = self.token_stop.val();
            self.token[only].wanted.next = self.token_bits.val();
            self.token_index.next = self.token[only].index.val();
            self.grid_bits.next = self.token[only].data.val();
            self.grid_pulses.next = self.token[only].chain_clock.val();
        }

        self.planes.restart.next = false;
        self.planes.step.next = self.sequencer.next_pattern.val() && !self.token_index.val().any();
        self.plane.next = self.planes.count.val();
        self.planes_done.next = self.planes.step.val() && self.planes.at_last.val();
        self.sequencer.awake.next = self.awake.val();
        self.sequencer.level.next = self.level.val();
        self.sequencer.power.next = self.power.val();
        self.sequencer.plane.next = self.planes.count.val();
        self.sequencer.frame_is_next.next =
            self.first_slot.val() && !self.planes.count.val().any() && !self.token_index.val().any();
        self.settled.next = self.sequencer.powered.val() == self.power.val();
        self.filament.awake.next = self.awake.val();

        self.beat.restart.next = false;
        if self.timed_beat.val() {
            self.beat.step.next = self.awake.val();
        } else {
            self.beat.step.next = self.sequencer.next_pattern.val() && self.planes.at_last.val();
        }
        self.heartbeat.d.next = self.heartbeat.q.val() ^ (self.beat.step.val() && self.beat.at_last.val());

        self.pins.next.glass_clock = self.shifter.chain_clock.val();
        self.pins.next.glass_data = self.shifter.data.val().main ^ self.data_low.val();
        self.pins.next.glass_data2 = self.shifter.further.val().get_bit(0) ^ self.data_low.val();
        self.pins.next.glass_data3 = self.shifter.further.val().get_bit(1) ^ self.data_low.val();
        self.pins.next.glass_data4 = self.shifter.further.val().get_bit(2) ^ self.data_low.val();
        self.pins.next.glass_data5 = self.shifter.further.val().get_bit(3) ^ self.data_low.val();
        self.pins.next.glass_data6 = self.shifter.further.val().get_bit(4) ^ self.data_low.val();
        self.pins.next.grid_clock = self.grid_pulses.val();
        self.pins.next.grid_data = self.grid_bits.val().grids ^ self.grid_data_low.val();
        if self.latch_clocks_grids.val() {
            self.pins.next.glass_latch = self.grid_pulses.val();
        } else {
            self.pins.next.glass_latch = (self.has_latch.val() && self.sequencer.latch.val()) ^ self.latch_low.val();
        }
        self.pins.next.glass_blank = self.sequencer.lit.val() ^ self.blank_high.val();
        self.pins.next.hv_enable = self.sequencer.powered.val() ^ self.hv_low.val();
        self.pins.next.heartbeat = self.heartbeat.q.val();
        self.pins.next.filament_a = self.filament.a.val();
        self.pins.next.filament_b = self.filament.b.val();
    }
}
