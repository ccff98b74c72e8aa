use relight_constraints::Frequency;
use rust_hdl::prelude::*;

use super::{Dialect, Op};
use crate::parts::{Counter, Rom, assemble};
use crate::settle::Settle;

/// At most this many cycles of BUSY pass outside the count: the handshake before it, two registers after.
const UNCOUNTED_CYCLES: u64 = 6;

/// For `busy=datasheet`: holds BUSY for each byte's datasheet time, less up to two cycles. It holds the pin alone;
/// the decoder takes the next byte as soon as it can.
#[derive(LogicBlock, Settle)]
pub struct BusyTimer {
    pub clock: Signal<In, Clock>,
    pub byte_taken: Signal<In, Bit>,
    pub op: Signal<In, Op>,
    /// The byte scrolled, or completed a user glyph.
    pub slow: Signal<In, Bit>,
    pub hold: Signal<Out, Bit>,

    lengths: Rom<Bits<18>, 6>,
    elapsed: Counter<18>,
    holding: DFF<Bit>,
    enabled: Constant<Bit>,
}

impl BusyTimer {
    pub fn new(clock: Frequency, dialect: &Dialect, enabled: bool) -> Self {
        let mut lengths = [0; 2 << Op::BITS];
        for op in dialect.ops() {
            for slow in [false, true] {
                let cycles = clock.cycles_at_most((dialect.busy_time)(op, slow));
                lengths[usize::from(slow) << Op::BITS | op as usize] = cycles - UNCOUNTED_CYCLES;
            }
        }
        assemble! {
            lengths: Rom::new(lengths.map(Bits::from)),
            elapsed: Counter::new((lengths.into_iter().max().unwrap_or(0) + 1).next_power_of_two()),
            enabled: Constant::new(enabled);
            clock, byte_taken, op, slow, hold, holding
        }
    }
}

impl Logic for BusyTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lengths, elapsed, holding);
        self.lengths.address.next =
            (bit_cast::<6, 1>(self.slow.val().into()) << 5) | bit_cast::<6, 5>(self.op.val().into());
        self.elapsed.restart.next = self.byte_taken.val();
        self.elapsed.step.next = self.holding.q.val();
        self.holding.d.next = self.enabled.val()
            && (self.byte_taken.val() || (self.holding.q.val() && self.elapsed.count.val() != self.lengths.data.val()));
        self.hold.next = self.holding.q.val();
    }
}
