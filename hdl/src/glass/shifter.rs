use super::transfer::{LOOKUP_CYCLES, Transfer};
use crate::parts::{Counter, assemble, constant};
use crate::prelude::*;

/// A bit for an anodes' chain, and one for the grids' own.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ChainBits {
    pub main: Bit,
    pub grids: Bit,
}

/// Makes one [`Transfer`] for each `start`, which is dropped during another. Never touches blank.
///
/// It asks for each bit by `index`, and takes `wanted` in the first cycle of the next index. For each pulse it asks
/// once for each data line, the last line first. It goes on asking while it makes the last pulse. A transfer ends
/// with the last index, or with one at which `stop` is high; the next then starts from the index after.
#[derive(LogicBlock, Settle)]
pub struct Shifter {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub stop: Signal<In, Bit>,
    pub wanted: Signal<In, ChainBits>,
    pub index: Signal<Out, Bits<12>>,
    /// The first data line, and the grids'.
    pub data: Signal<Out, ChainBits>,
    /// The other data lines, from the second.
    pub further: Signal<Out, Bits<5>>,
    pub chain_clock: Signal<Out, Bit>,

    phase: Counter<20>,
    position: Counter<12>,
    /// The lookup for a further line ends with this cycle.
    further_ends: Signal<Local, Bit>,
    ends: Signal<Local, Bit>,
    running: DFF<Bit>,
    /// The first bits have been looked up.
    sending: DFF<Bit>,
    takes_further: DFF<Bit>,
    gathered: DFF<Bits<5>>,
    sent: DFF<ChainBits>,
    sent_further: DFF<Bits<5>>,
    /// The chain clock is away from its idle level.
    pulse: DFF<Bit>,
    setup: Constant<Bits<20>>,
    further_cycles: Constant<Bits<20>>,
    further_mask: Constant<Bits<5>>,
    /// The shifting edge is the one that ends a pulse.
    shifts_last: Constant<Bit>,
    idle_high: Constant<Bit>,
}

impl Shifter {
    /// `index` counts to `lookups`, and round again.
    pub fn new(transfer: &Transfer, lookups: usize) -> Self {
        let further = transfer.lines as u64 - 1;
        assemble! {
            phase: Counter::new(transfer.period),
            position: Counter::new(lookups as u64),
            setup: constant(transfer.setup),
            further_cycles: constant(further * LOOKUP_CYCLES),
            further_mask: constant((1_u64 << further) - 1),
            shifts_last: Constant::new(transfer.idle == transfer.edge.level()),
            idle_high: Constant::new(transfer.idle.is_high());
            clock, start, stop, wanted, index, data, further, chain_clock, further_ends, ends, running, sending,
            takes_further, gathered, sent, sent_further, pulse
        }
    }
}

impl Logic for Shifter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, phase, position);
        dff_setup!(self, clock, running, sending, takes_further, gathered, sent, sent_further, pulse);
        self.further_ends.next = self.further_mask.val().any()
            && (self.phase.count.val() & 3) == 3
            && self.phase.count.val() < self.further_cycles.val();
        self.position.restart.next = false;
        self.position.step.next = self.phase.at_last.val() || self.further_ends.val();
        self.ends.next = self.position.step.val() && (self.position.at_last.val() || self.stop.val());
        // After an upset the last index may come in the middle of a pulse. The next transfer still starts afresh.
        self.phase.restart.next = self.further_mask.val().any() && self.ends.val();
        self.phase.step.next = self.running.q.val();
        if !self.running.q.val() {
            self.running.d.next = self.start.val();
            self.sending.d.next = false;
        } else if self.ends.val() {
            self.running.d.next = false;
            self.sending.d.next = false;
        } else if self.phase.at_last.val() {
            self.sending.d.next = true;
        }

        self.takes_further.d.next = self.further_ends.val();
        if self.takes_further.q.val() {
            self.gathered.d.next = ((self.gathered.q.val() << 1) | bit_cast::<5, 1>(self.wanted.val().main.into()))
                & self.further_mask.val();
        }
        if self.sending.q.val() && !self.phase.count.val().any() {
            self.sent.d.next = self.wanted.val();
            self.sent_further.d.next = self.gathered.q.val();
        }
        // Whichever way the clock idles, its shifting edge comes the setup time after the data changes.
        self.pulse.d.next =
            self.sending.q.val() && ((self.phase.count.val() < self.setup.val()) == self.shifts_last.val());

        self.index.next = self.position.count.val();
        self.data.next = self.sent.q.val();
        self.further.next = self.sent_further.q.val();
        self.chain_clock.next = self.pulse.q.val() ^ self.idle_high.val();
    }
}
