use relight_constraints::module::BusyTimes;
use relight_constraints::{Frequency, Time};

use super::{Dialect, Op};
use crate::parts::{Counter, Rom, assemble};
use crate::prelude::*;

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
    /// A scroll was of the whole screen, not of one row.
    pub upwards: Signal<In, Bit>,
    pub hold: Signal<Out, Bit>,

    lengths: Rom<Bits<18>, 7>,
    elapsed: Counter<18>,
    holding: DFF<Bit>,
    enabled: Constant<Bit>,
}

impl BusyTimer {
    pub fn new(clock: Frequency, dialect: &Dialect, enabled: bool) -> Self {
        let mut lengths = [0; 4 << Op::BITS];
        for op in Op::all(dialect) {
            for (index, (upwards, slow)) in
                [(false, false), (false, true), (true, false), (true, true)].into_iter().enumerate()
            {
                let cycles = clock.cycles_at_most(busy_time(dialect.busy, op, slow, upwards));
                lengths[index << Op::BITS | op as usize] = cycles - UNCOUNTED_CYCLES;
            }
        }
        assemble! {
            lengths: Rom::new(lengths.map(Bits::from)),
            elapsed: Counter::new((lengths.into_iter().max().unwrap_or(0) + 1).next_power_of_two()),
            enabled: Constant::new(enabled);
            clock, byte_taken, op, slow, upwards, hold, holding
        }
    }
}

fn busy_time(times: BusyTimes, op: Op, slow: bool, upwards: bool) -> Time {
    match op {
        Op::Print | Op::Tab | Op::LineFeed if slow && upwards => times.scroll_up,
        Op::Print | Op::Tab if slow => times.row_scroll,
        Op::GlyphPattern if slow => times.glyph,
        Op::Print => times.character,
        Op::Clear => times.clear,
        Op::ClearRow => times.clear_row,
        Op::Initialise => times.initialise,
        Op::Define | Op::Position | Op::SetPosition | Op::Luminance | Op::SetLuminance | Op::Blink => times.sequence,
        _ => times.other,
    }
}

impl Logic for BusyTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lengths, elapsed, holding);
        self.lengths.address.next = (bit_cast::<7, 1>(self.upwards.val().into()) << 6)
            | (bit_cast::<7, 1>(self.slow.val().into()) << 5)
            | bit_cast::<7, 5>(self.op.val().into());
        self.elapsed.restart.next = self.byte_taken.val();
        self.elapsed.step.next = self.holding.q.val();
        self.holding.d.next = self.enabled.val()
            && (self.byte_taken.val() || (self.holding.q.val() && self.elapsed.count.val() != self.lengths.data.val()));
        self.hold.next = self.holding.q.val();
    }
}
