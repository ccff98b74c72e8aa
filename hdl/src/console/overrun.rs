use crate::parts::Synchronizer;
use crate::prelude::*;

/// Notices a write strobe that ends while the last byte is still on offer, and so is ignored. A byte goes on offer
/// three cycles after its strobe, so an edge that rings is not counted.
#[derive(LogicBlock, Settle, Default)]
pub struct Overrun {
    pub clock: Signal<In, Clock>,
    pub strobe_n: Signal<In, Bit>,
    pub on_offer: Signal<In, Bit>,
    /// Pulse.
    pub lost: Signal<Out, Bit>,

    crossing: Synchronizer,
    /// Clocked by the strobe.
    toggle: DFF<Bit>,
    seen: DFF<Bit>,
}

impl Logic for Overrun {
    #[hdl_gen]
    fn update(&mut self) {
        self.toggle.clock.next = self.strobe_n.val().into();
        self.toggle.d.next = self.toggle.q.val() ^ self.on_offer.val();
        clock!(self, clock, crossing, seen);
        self.crossing.line.next = self.toggle.q.val();
        self.seen.d.next = self.crossing.level.val();
        self.lost.next = self.crossing.level.val() != self.seen.q.val();
    }
}
