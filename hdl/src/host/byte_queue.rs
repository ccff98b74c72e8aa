use crate::parts::Ram;
use crate::prelude::*;

/// A 64-byte queue between two streams. `clear` empties it.
#[derive(LogicBlock, Settle, Default)]
pub struct ByteQueue {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub in_data: Signal<In, Bits<8>>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    /// The bytes held, 0 to 64.
    pub count: Signal<Out, Bits<7>>,

    bytes: Ram<Bits<8>, 6>,
    // One bit wider than an address, to tell full from empty.
    written: DFF<Bits<7>>,
    taken: DFF<Bits<7>>,
    fetched: DFF<Bit>,
}

impl Logic for ByteQueue {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bytes);
        dff_setup!(self, clock, written, taken, fetched);
        self.count.next = self.written.q.val() - self.taken.q.val();
        self.in_ready.next = !self.count.val().get_bit(6);
        self.bytes.write.next = self.in_valid.val() && self.in_ready.val();
        self.bytes.write_address.next = self.written.q.val().get_bits::<6>(0);
        self.bytes.write_data.next = self.in_data.val();
        self.bytes.read_clock.next = self.clock.val();
        self.bytes.address.next = self.taken.q.val().get_bits::<6>(0);
        self.data.next = self.bytes.data.val();
        self.valid.next = self.fetched.q.val();

        self.fetched.d.next = self.count.val().any();
        if self.in_valid.val() && self.in_ready.val() {
            self.written.d.next = self.written.q.val() + 1;
        }
        if self.fetched.q.val() && self.ready.val() {
            self.taken.d.next = self.taken.q.val() + 1;
            self.fetched.d.next = false;
        }
        if self.clear.val() {
            self.written.d.next = 0.into();
            self.taken.d.next = 0.into();
            self.fetched.d.next = false;
        }
    }
}
