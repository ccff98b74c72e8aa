use crate::parts::Synchronizer;
use crate::prelude::*;

/// An i80-style write port. The strobe's rising edge clocks the byte in, and a toggle handshake crosses to the core.
///
/// A strobe is ignored until the last byte has been taken, so a ringing trailing edge writes once. It is also
/// ignored while `listen` is low, which covers the false edge that a strobe pin may give at power-on.
#[derive(LogicBlock, Settle, Default)]
pub struct WritePort {
    pub clock: Signal<In, Clock>,
    pub strobe_n: Signal<In, Bit>,
    pub bus: Signal<In, Bits<8>>,
    pub listen: Signal<In, Bit>,
    /// The core is at work. It must rise on the edge that takes a byte.
    pub core_busy: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    /// For the host. It rises with the strobe, with no core clock in its path, and never dips.
    pub busy: Signal<Out, Bit>,

    crossing: Synchronizer,
    pending: Signal<Local, Bit>,
    // Clocked by the strobe.
    captured: DFF<Bits<8>>,
    request: DFF<Bit>,
    // Clocked by the core.
    acknowledge: DFF<Bit>,
    offered: DFF<Bit>,
    /// Starts at 0, so the host sees busy from the first moment.
    free: DFF<Bit>,
}

impl Logic for WritePort {
    #[hdl_gen]
    fn update(&mut self) {
        self.captured.clock.next = self.strobe_n.val().into();
        self.request.clock.next = self.strobe_n.val().into();
        if self.listen.val() && self.request.q.val() == self.acknowledge.q.val() {
            self.captured.d.next = self.bus.val();
            self.request.d.next = !self.request.q.val();
        } else {
            self.captured.d.next = self.captured.q.val();
            self.request.d.next = self.request.q.val();
        }

        clock!(self, clock, crossing, acknowledge, offered, free);
        self.crossing.line.next = self.request.q.val();
        self.pending.next = self.crossing.level.val() != self.acknowledge.q.val();
        // Offering a cycle late lets `free` fall before the acknowledge.
        self.offered.d.next = self.pending.val() && !(self.offered.q.val() && self.ready.val());
        self.acknowledge.d.next = self.acknowledge.q.val() ^ (self.offered.q.val() && self.ready.val());
        self.free.d.next = self.listen.val() && !self.pending.val() && !self.core_busy.val();

        self.data.next = self.captured.q.val();
        self.valid.next = self.offered.q.val();
        self.busy.next = (self.request.q.val() != self.acknowledge.q.val()) || !self.free.q.val();
    }
}
