use crate::parts::ResetDff;
use crate::prelude::*;

/// The address counter, and which RAM it points into.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Pointer {
    pub address: Bits<7>,
    pub in_cg: Bit,
}

/// What the last strobe leaves for the core to do. At most one of the three flags is set.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Message {
    pub value: Bits<8>,
    pub is_command: Bit,
    pub is_data: Bit,
    pub is_brightness: Bit,
    pub decrement: Bit,
    /// Toggles with each Display Clear.
    pub clears: Bit,
}

/// All zeros is the state after reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Protocol {
    /// The bus is not as wide as it was at the start.
    width_changed: Bit,
    second_nibble: Bit,
    high_nibble: Bits<4>,
    brightness_armed: Bit,
}

/// The part of the decoder that the host's own strobe clocks: the address counter, its direction, the bus width, the
/// nibble phase and the brightness arming. A read may begin 130 ns after a write, which is too soon for the core.
#[derive(LogicBlock, Settle, Default)]
pub struct BusRegisters {
    pub strobe_ends: Signal<In, Clock>,
    pub counts: Signal<In, Bit>,
    pub was_read: Signal<In, Bit>,
    /// Acts at once, so it must come straight from a register.
    pub reset: Signal<In, Bit>,
    /// May change only during `reset`.
    pub starts_narrow: Signal<In, Bit>,
    /// A function set changes no width.
    pub always_wide: Signal<In, Bit>,
    pub rs: Signal<In, Bit>,
    pub bus: Signal<In, Bits<8>>,
    pub busy_flag: Signal<In, Bit>,
    /// The byte at `pointer`, fetched as the read began.
    pub ram_data: Signal<In, Bits<8>>,
    /// What a read strobe drives. DB3 to DB0 are low on a 4-bit bus.
    pub reply: Signal<Out, Bits<8>>,
    pub pointer: Signal<Out, Pointer>,
    pub message: Signal<Out, Message>,

    narrow: Signal<Local, Bit>,
    read_value: Signal<Local, Bits<8>>,
    value: Signal<Local, Bits<8>>,
    above: Signal<Local, Bits<7>>,
    below: Signal<Local, Bits<7>>,
    protocol: ResetDff<Protocol>,
    counter: ResetDff<Pointer>,
    posted: ResetDff<Message>,
}

impl Logic for BusRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, strobe_ends, protocol, counter, posted);
        self.protocol.reset.next = self.reset.val();
        self.counter.reset.next = self.reset.val();
        self.posted.reset.next = self.reset.val();
        self.pointer.next = self.counter.q.val();
        self.message.next = self.posted.q.val();
        self.narrow.next = !self.always_wide.val() && self.protocol.q.val().width_changed != self.starts_narrow.val();

        if self.rs.val() {
            self.read_value.next = self.ram_data.val();
        } else {
            self.read_value.next =
                (bit_cast::<8, 1>(self.busy_flag.val().into()) << 7) | bit_cast::<8, 7>(self.counter.q.val().address);
        }
        if !self.narrow.val() {
            self.reply.next = self.read_value.val();
            self.value.next = self.bus.val();
        } else {
            if self.protocol.q.val().second_nibble {
                self.reply.next = self.read_value.val() << 4;
            } else {
                self.reply.next = self.read_value.val() & 0xF0;
            }
            self.value.next = (bit_cast::<8, 4>(self.protocol.q.val().high_nibble) << 4) | (self.bus.val() >> 4);
        }

        // Both neighbours are worked out ahead, so that the bus has only to choose.
        self.above.next = self.counter.q.val().address + 1;
        self.below.next = self.counter.q.val().address - 1;
        if self.counter.q.val().in_cg {
            self.above.next = self.above.val() & 0x3F;
            self.below.next = self.below.val() & 0x3F;
        } else if (self.counter.q.val().address & 0x3F) == 0x27 {
            self.above.next = (self.counter.q.val().address ^ 0x40) & 0x40;
        } else if (self.counter.q.val().address & 0x3F) == 0 {
            self.below.next = (self.counter.q.val().address ^ 0x40) | 0x27;
        }

        if self.counts.val() {
            self.posted.d.next.value = self.value.val();
            self.posted.d.next.is_command = false;
            self.posted.d.next.is_data = false;
            self.posted.d.next.is_brightness = false;
            self.protocol.d.next.second_nibble = self.narrow.val() && !self.protocol.q.val().second_nibble;
            if self.was_read.val() {
                self.protocol.d.next.high_nibble = self.read_value.val().get_bits::<4>(4);
            } else {
                self.protocol.d.next.high_nibble = self.bus.val().get_bits::<4>(4);
            }
        }

        if self.counts.val() && (!self.narrow.val() || self.protocol.q.val().second_nibble) {
            if self.rs.val() && !self.was_read.val() && self.protocol.q.val().brightness_armed {
                self.posted.d.next.is_brightness = true;
                self.protocol.d.next.brightness_armed = false;
            } else if self.rs.val() {
                self.posted.d.next.is_data = !self.was_read.val();
                if self.posted.q.val().decrement {
                    self.counter.d.next.address = self.below.val();
                } else {
                    self.counter.d.next.address = self.above.val();
                }
            } else if !self.was_read.val() {
                self.posted.d.next.is_command = true;
                self.protocol.d.next.brightness_armed = false;
                if self.value.val().get_bit(7) {
                    // Set DD RAM address. One past the end of a line is the start of the other.
                    self.counter.d.next.address = self.value.val().get_bits::<7>(0);
                    if self.value.val().get_bit(5) && self.value.val().get_bits::<2>(3).any() {
                        self.counter.d.next.address = (self.value.val().get_bits::<7>(0) ^ 0x40) & 0x40;
                    }
                    self.counter.d.next.in_cg = false;
                } else if self.value.val().get_bit(6) {
                    // Set CG RAM address.
                    self.counter.d.next.address = bit_cast::<7, 6>(self.value.val().get_bits::<6>(0));
                    self.counter.d.next.in_cg = true;
                } else if self.value.val().get_bit(5) {
                    // Function set.
                    self.protocol.d.next.width_changed = self.value.val().get_bit(4) == self.starts_narrow.val();
                    self.protocol.d.next.brightness_armed = true;
                } else if self.value.val().get_bits::<3>(2) == 0b100 {
                    // Cursor left.
                    self.counter.d.next.address = self.below.val();
                } else if self.value.val().get_bits::<3>(2) == 0b101 {
                    // Cursor right.
                    self.counter.d.next.address = self.above.val();
                } else if self.value.val().get_bits::<3>(2) == 0b001 {
                    // Entry mode set.
                    self.posted.d.next.decrement = !self.value.val().get_bit(1);
                } else if self.value.val().get_bits::<3>(2) == 0 && self.value.val().get_bits::<2>(0).any() {
                    // Home, or clear.
                    self.counter.d.next.address = 0.into();
                    self.counter.d.next.in_cg = false;
                    if !self.value.val().get_bit(1) {
                        self.posted.d.next.decrement = false;
                        self.posted.d.next.clears = !self.posted.q.val().clears;
                    }
                }
            }
        }
    }
}
