use crate::parts::{Counter, Synchronizer, assemble};
use crate::prelude::*;

/// Receives synchronous serial: SCK idles high, and data is taken as it rises, low bit first. There is no chip
/// select, so only a fall of `listen` can mend a lost count. A rise with no fall before it is not a bit: hosts leave
/// SCK low until they have set up their pins. `valid` lasts one cycle.
///
/// SCK itself clocks each bit in, so the data needs no more setup or hold than at any other strobe. The core counts
/// the bits, so an edge that rings counts once.
#[derive(LogicBlock, Settle)]
pub struct SyncReceiver {
    pub clock: Signal<In, Clock>,
    pub listen: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    /// SIN is high. Straight from the pin.
    pub mark: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    /// A clock edge or a byte is on its way through.
    pub active: Signal<Out, Bit>,

    line: Synchronizer,
    acknowledge: Synchronizer,
    received: Counter<3>,
    rises: Signal<Local, Bit>,
    // Clocked by SCK, which cannot change them again until the core has acknowledged.
    captured: DFF<Bit>,
    request: DFF<Bit>,
    // Clocked by the core.
    was_low: DFF<Bit>,
    /// `captured`, from the edge at which the rise came through `line`.
    was_mark: DFF<Bit>,
    fell: DFF<Bit>,
    shift: DFF<Bits<8>>,
    full: DFF<Bit>,
}

impl Default for SyncReceiver {
    fn default() -> Self {
        assemble! {
            received: Counter::new(8);
            clock, listen, sck, mark, data, valid, active, line, acknowledge, rises, captured, request, was_low,
            was_mark, fell, shift, full
        }
    }
}

impl Logic for SyncReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        self.captured.clock.next = self.sck.val().into();
        self.request.clock.next = self.sck.val().into();
        self.request.d.next = !self.acknowledge.level.val();
        if self.request.q.val() == self.acknowledge.level.val() {
            self.captured.d.next = self.mark.val();
        } else {
            self.captured.d.next = self.captured.q.val();
        }

        clock!(self, clock, line, acknowledge, received);
        dff_setup!(self, clock, was_low, was_mark, fell, shift, full);
        self.acknowledge.line.next = self.request.q.val();
        self.line.line.next = !self.sck.val();
        self.was_low.d.next = self.line.level.val();
        self.was_mark.d.next = self.captured.q.val();
        self.fell.d.next = self.listen.val() && self.line.level.val() && (self.fell.q.val() || !self.was_low.q.val());
        self.rises.next = self.fell.q.val() && !self.line.level.val();

        self.received.restart.next = !self.listen.val();
        self.received.step.next = self.rises.val();
        if self.rises.val() {
            self.shift.d.next = (self.shift.q.val() >> 1) | (bit_cast::<8, 1>(self.was_mark.q.val().into()) << 7);
        }
        self.full.d.next = self.rises.val() && self.received.at_last.val();
        self.data.next = self.shift.q.val();
        self.valid.next = self.full.q.val();
        self.active.next = self.rises.val() || self.full.q.val();
    }
}
