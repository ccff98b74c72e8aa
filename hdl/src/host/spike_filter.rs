use crate::prelude::*;

/// The majority of the last eleven samples. At sixteen samples a bit, that removes a spike of under a quarter of a
/// bit wherever it falls, and delays both kinds of edge alike.
#[derive(LogicBlock, Settle, Default)]
pub struct SpikeFilter {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub sample: Signal<In, Bit>,
    pub majority: Signal<Out, Bit>,
    window: DFF<Bits<11>>,
    /// The ones in `window`.
    ones: DFF<Bits<4>>,
}

impl Logic for SpikeFilter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, window, ones);
        if self.tick.val() {
            self.window.d.next = (self.window.q.val() << 1) | bit_cast::<11, 1>(self.sample.val().into());
            if self.sample.val() && !self.window.q.val().get_bit(10) {
                self.ones.d.next = self.ones.q.val() + 1;
            } else if !self.sample.val() && self.window.q.val().get_bit(10) {
                self.ones.d.next = self.ones.q.val() - 1;
            }
        }
        self.majority.next = self.ones.q.val() > 5;
    }
}
