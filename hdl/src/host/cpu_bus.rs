use relight_constraints::Time;

use super::three_wire::ThreeWire;
use crate::Design;
use crate::parts::{Counter, KeptDff, assemble};
use crate::prelude::*;

/// The core looks at the strobe at least this often, and no more than twice as often, whatever its clock. Two looks
/// fit in the shortest E pulse, and the handshake closes within the shortest gap between two trailing edges.
const SAMPLE_PERIOD: Time = Time::ps(83_334);

/// The U series' host pins, as clocks, an enable and a byte for registers that the host clocks itself. They are an M68
/// or i80 bus, or the three-wire port, on which the last rise of SCK in a frame ends a strobe.
///
/// On a bus a strobe counts if the last has crossed to the core, so a ringing trailing edge counts once. On the M68 bus the
/// core must also have seen E high twice running, so a ringing leading edge does not count. Nothing counts, and the
/// bus is not driven, until the strobes have been seen at rest after power-on.
#[derive(LogicBlock, Settle)]
pub struct CpuBus {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub i80: Signal<In, Bit>,
    pub d: Signal<In, Bits<8>>,
    pub rs: Signal<In, Bit>,
    pub rw: Signal<In, Bit>,
    pub e: Signal<In, Bit>,
    pub stb: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub sio: Signal<In, Bit>,
    /// Rises before a read needs its `reply`.
    pub read_begins: Signal<Out, Clock>,
    /// Rises as any strobe ends. The next four are for registers on this clock.
    pub strobe_ends: Signal<Out, Clock>,
    pub counts: Signal<Out, Bit>,
    pub was_read: Signal<Out, Bit>,
    pub is_data: Signal<Out, Bit>,
    pub value: Signal<Out, Bits<8>>,
    pub reply: Signal<In, Bits<8>>,
    pub driving: Signal<Out, Bit>,
    /// Both are low unless they are being driven.
    pub d_out: Signal<Out, Bits<8>>,
    pub sio_out: Signal<Out, Bit>,
    /// The core should copy the strobe's registers on this edge. The copy is sound when `arrived`.
    pub sample: Signal<Out, Bit>,
    /// Pulse: a strobe has crossed to the core.
    pub arrived: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,

    frame: ThreeWire,
    divider: Counter<4>,
    active: Signal<Local, Bit>,
    reading: Signal<Local, Bit>,
    // An i80 strobe is gone by its own trailing edge, so these two remember that it was a read.
    reads_begun: DFF<Bit>,
    reads_ended: DFF<Bit>,
    request: DFF<Bit>,
    /// The last three samples of `request`, the newest in bit 0. Bit 1 is the acknowledge.
    requests: KeptDff<Bits<3>>,
    /// The last three samples of `active`.
    activity: KeptDff<Bits<3>>,
    rested: DFF<Bit>,
    three_wire: Constant<Bit>,
}

impl CpuBus {
    pub fn new(design: &Design) -> Self {
        assemble! {
            divider: Counter::new(design.clock().cycles_at_most(SAMPLE_PERIOD)),
            three_wire: Constant::new(design.settings().three_wire());
            clock, awake, i80, d, rs, rw, e, stb, sck, sio, read_begins, strobe_ends, counts, was_read, is_data, value,
            reply, driving, d_out, sio_out, sample, arrived, idle, frame, active, reading, reads_begun, reads_ended,
            request, requests, activity, rested
        }
    }
}

impl Logic for CpuBus {
    #[hdl_gen]
    fn update(&mut self) {
        self.frame.stb.next = self.stb.val();
        self.frame.sck.next = self.sck.val();
        self.frame.sio.next = self.sio.val();
        self.frame.reply.next = self.reply.val();
        if self.three_wire.val() {
            self.active.next = !self.stb.val();
            self.reading.next = self.frame.driving.val();
            self.was_read.next = self.frame.reads.val();
        } else if self.i80.val() {
            self.active.next = !self.rw.val() || !self.e.val();
            self.reading.next = !self.e.val();
            self.was_read.next = self.reads_begun.q.val() != self.reads_ended.q.val();
        } else {
            self.active.next = self.e.val();
            self.reading.next = self.e.val() && self.rw.val();
            self.was_read.next = self.rw.val();
        }
        self.driving.next = self.rested.q.val() && self.reading.val();

        self.d_out.next = 0.into();
        self.sio_out.next = false;
        if self.three_wire.val() {
            self.read_begins.next = self.sck.val().into();
            self.strobe_ends.next = self.sck.val().into();
            self.counts.next = self.rested.q.val() && self.frame.completes.val();
            self.is_data.next = self.frame.rs.val();
            self.value.next = self.frame.value.val();
            self.sio_out.next = self.driving.val() && self.frame.sio_out.val();
        } else {
            self.read_begins.next = self.reading.val().into();
            self.strobe_ends.next = (!self.active.val()).into();
            // The older pair of samples keeps this high while the trailing edge is on its way to the registers.
            self.counts.next = self.rested.q.val()
                && self.request.q.val() == self.requests.q.val().get_bit(1)
                && (self.i80.val()
                    || (self.activity.q.val().get_bit(1)
                        && (self.activity.q.val().get_bit(0) || self.activity.q.val().get_bit(2))));
            self.is_data.next = self.rs.val();
            self.value.next = self.d.val();
            if self.driving.val() {
                self.d_out.next = self.reply.val();
            }
        }

        self.reads_begun.clock.next = self.read_begins.val();
        self.reads_begun.d.next = !self.reads_ended.q.val();
        self.reads_ended.clock.next = self.strobe_ends.val();
        self.reads_ended.d.next = self.reads_begun.q.val();
        self.request.clock.next = self.strobe_ends.val();
        self.request.d.next = self.request.q.val() ^ self.counts.val();

        clock!(self, clock, divider);
        dff_setup!(self, clock, requests, activity, rested);
        self.divider.step.next = true;
        self.divider.restart.next = false;
        self.sample.next = self.divider.at_last.val();
        if self.sample.val() {
            self.requests.d.next = (self.requests.q.val() << 1) | bit_cast::<3, 1>(self.request.q.val().into());
            self.activity.d.next = (self.activity.q.val() << 1) | bit_cast::<3, 1>(self.active.val().into());
        }
        if self.awake.val() && !self.activity.q.val().get_bits::<2>(1).any() {
            self.rested.d.next = true;
        }
        self.arrived.next = self.sample.val() && self.requests.q.val().get_bit(1) != self.requests.q.val().get_bit(2);
        self.idle.next = self.request.q.val() == self.requests.q.val().get_bit(2);
    }
}
