use relight_constraints::{Frequency, Time};

use crate::parts::{Counter, assemble};
use crate::prelude::*;

/// 12.5 MHz at most, which any serial flash takes for a plain read.
const HALF_PERIOD: Time = Time::ns(40);

/// Exchanges one byte in SPI mode 0, high bit first. MISO is taken as SCK falls, which gives it a whole period.
#[derive(LogicBlock, Settle)]
pub struct SpiByte {
    pub clock: Signal<In, Clock>,
    pub abort: Signal<In, Bit>,
    pub start: Signal<In, Bit>,
    pub send: Signal<In, Bits<8>>,
    pub miso: Signal<In, Bit>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    /// Pulse: `mosi` and `miso` hold a bit.
    pub bit_ends: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub received: Signal<Out, Bits<8>>,

    half: Counter<3>,
    edges: Counter<4>,
    running: DFF<Bit>,
    shift: DFF<Bits<8>>,
}

impl SpiByte {
    pub fn new(clock: Frequency) -> Self {
        assemble! {
            half: Counter::new(clock.cycles_at_least(HALF_PERIOD)),
            edges: Counter::new(16);
            clock, abort, start, send, miso, sck, mosi, bit_ends, busy, received, running, shift
        }
    }
}

impl Logic for SpiByte {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, half, edges);
        dff_setup!(self, clock, running, shift);
        self.half.restart.next = !self.running.q.val();
        self.half.step.next = true;
        self.edges.restart.next = self.abort.val();
        self.edges.step.next = self.running.q.val() && self.half.at_last.val();
        self.sck.next = self.edges.count.val().get_bit(0);
        self.bit_ends.next = self.sck.val() && self.half.at_last.val();

        if self.start.val() {
            self.running.d.next = true;
            self.shift.d.next = self.send.val();
        } else if self.bit_ends.val() {
            self.running.d.next = !self.edges.at_last.val();
            self.shift.d.next = (self.shift.q.val() << 1) | bit_cast::<8, 1>(self.miso.val().into());
        }
        if self.abort.val() {
            self.running.d.next = false;
        }
        self.mosi.next = self.shift.q.val().get_bit(7);
        self.busy.next = self.running.q.val();
        self.received.next = self.shift.q.val();
    }
}
