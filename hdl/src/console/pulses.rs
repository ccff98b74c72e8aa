use crate::prelude::*;

/// Times each level of the host's serial line, for the ring from which a computer works out the line's true format.
#[derive(LogicBlock, Settle, Default)]
pub struct PulseTimer {
    pub clock: Signal<In, Clock>,
    pub microsecond: Signal<In, Bit>,
    /// Already synchronised.
    pub space: Signal<In, Bit>,
    /// An entry for the ring. It must be stored within a microsecond.
    pub write: Signal<Out, Bit>,
    pub address: Signal<Out, Bits<8>>,
    pub word: Signal<Out, Bits<16>>,
    /// The memory is free in this cycle.
    pub may_write: Signal<In, Bit>,

    length: DFF<Bits<15>>,
    /// Bit 0 is also the level being timed.
    edges: DFF<Bits<7>>,
    unstored: DFF<Bit>,
}

impl Logic for PulseTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, length, edges, unstored);
        if self.unstored.q.val() {
            if self.may_write.val() {
                self.unstored.d.next = false;
                self.length.d.next = 0.into();
                self.edges.d.next = self.edges.q.val() + 1;
            }
        } else if self.microsecond.val() {
            if self.space.val() != self.edges.q.val().get_bit(0) {
                self.unstored.d.next = true;
            } else if !self.length.q.val().get_bit(14) {
                self.length.d.next = self.length.q.val() + 1;
            }
        }

        self.write.next = self.unstored.q.val();
        self.address.next = bit_cast::<8, 6>(self.edges.q.val().get_bits::<6>(0));
        self.word.next = bit_cast::<16, 15>(self.length.q.val());
        if self.edges.q.val().get_bit(6) {
            self.word.next = bit_cast::<16, 15>(self.length.q.val()) | 0x8000;
        }
    }
}
