//! The U series' decoder: one half on the host's strobe, and one on the core clock.

mod bus_registers;

pub use bus_registers::{BusRegisters, Message, Pointer};

use crate::parts::{assemble, constant};
use crate::prelude::*;
use crate::screen::ULook;

/// The bytes in each of DD RAM's two lines.
pub const LINE_LENGTH: u64 = 40;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum UState {
    Reset,
    Clear,
    Ready,
}

/// The core's half: RAM writes, clearing, the display shift and the display's settings. It takes a message in one
/// cycle, even during a clear; a DD RAM write is then lost, as on the original.
#[derive(LogicBlock, Settle)]
pub struct UDecoder {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub on_after_reset: Signal<In, Bit>,
    pub sample: Signal<In, Bit>,
    pub arrived: Signal<In, Bit>,
    pub message: Signal<In, Message>,
    pub pointer: Signal<In, Pointer>,
    pub clearing: Signal<In, Bit>,
    /// Rises with the strobe of a clear, with no core clock in its path, and never dips.
    pub busy_flag: Signal<Out, Bit>,
    pub state: Signal<Out, UState>,
    /// The address counter as it was before the message in hand, and so where its data goes.
    pub cursor: Signal<Out, Pointer>,
    pub write: Signal<Out, Bit>,
    pub value: Signal<Out, Bits<8>>,
    /// Pulses, as is `write`: `value` is an instruction, or a brightness.
    pub is_command: Signal<Out, Bit>,
    pub is_brightness: Signal<Out, Bit>,
    pub clear: Signal<Out, Bit>,
    pub look: Signal<Out, ULook>,
    pub display_on: Signal<Out, Bit>,
    /// 0 is full brightness, and 3 the dimmest.
    pub level: Signal<Out, Bits<3>>,

    shifts: Signal<Local, Bit>,
    shifts_right: Signal<Local, Bit>,
    message_copy: DFF<Message>,
    pointer_copy: DFF<Pointer>,
    last_pointer: DFF<Pointer>,
    /// The toggle of clears in the last message taken, and the same a cycle later.
    clears_taken: DFF<Bit>,
    clears_seen: DFF<Bit>,
    /// Starts at 0, so the busy flag is set from the first moment.
    free: DFF<Bit>,
    shift_on_write: DFF<Bit>,
    offset: DFF<Bits<6>>,
    /// Display, cursor and blink, as in the instruction.
    switches: DFF<Bits<3>>,
    dimness: DFF<Bits<2>>,
    last_column: Constant<Bits<6>>,
}

impl Default for UDecoder {
    fn default() -> Self {
        assemble! {
            last_column: constant(LINE_LENGTH - 1);
            clock, reset, on_after_reset, sample, arrived, message, pointer, clearing, busy_flag, state, cursor, write,
            value, clear, look, display_on, level, is_command, shifts, shifts_right, message_copy, pointer_copy,
            last_pointer, clears_taken, clears_seen, free, shift_on_write, offset, switches, dimness, is_brightness
        }
    }
}

impl Logic for UDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, message_copy, pointer_copy, last_pointer, clears_taken, clears_seen, free);
        dff_setup!(self, clock, shift_on_write, offset, switches, dimness);
        if self.sample.val() {
            self.message_copy.d.next = self.message.val();
            self.pointer_copy.d.next = self.pointer.val();
        }
        self.value.next = self.message_copy.q.val().value;
        self.is_command.next = self.arrived.val() && self.message_copy.q.val().is_command;
        self.write.next = self.arrived.val() && self.message_copy.q.val().is_data;
        self.is_brightness.next = self.arrived.val() && self.message_copy.q.val().is_brightness;
        self.clear.next = self.reset.val() || (self.is_command.val() && self.value.val() == 0x01);

        if self.arrived.val() {
            self.last_pointer.d.next = self.pointer_copy.q.val();
            self.clears_taken.d.next = self.message_copy.q.val().clears;
        }
        if self.is_brightness.val() {
            self.dimness.d.next = self.value.val().get_bits::<2>(0);
        }
        if self.is_command.val() && self.value.val().get_bits::<5>(3) == 0b00001 {
            self.switches.d.next = self.value.val().get_bits::<3>(0);
        }
        if self.is_command.val() && self.value.val().get_bits::<6>(2) == 0b000001 {
            self.shift_on_write.d.next = self.value.val().get_bit(0);
        }

        if self.message_copy.q.val().is_command {
            self.shifts.next = self.arrived.val() && self.value.val().get_bits::<5>(3) == 0b00011;
            self.shifts_right.next = self.value.val().get_bit(2);
        } else {
            self.shifts.next = self.write.val() && self.shift_on_write.q.val() && !self.last_pointer.q.val().in_cg;
            self.shifts_right.next = self.message_copy.q.val().decrement;
        }
        if self.clear.val() || (self.is_command.val() && self.value.val().get_bits::<7>(1) == 1) {
            self.offset.d.next = 0.into();
        } else if self.shifts.val() && self.shifts_right.val() {
            self.offset.d.next = self.offset.q.val() - 1;
            if !self.offset.q.val().any() {
                self.offset.d.next = self.last_column.val();
            }
        } else if self.shifts.val() {
            self.offset.d.next = self.offset.q.val() + 1;
            if self.offset.q.val() == self.last_column.val() {
                self.offset.d.next = 0.into();
            }
        }

        if self.reset.val() {
            self.last_pointer.d.next.address = 0.into();
            self.last_pointer.d.next.in_cg = false;
            self.clears_taken.d.next = false;
            self.shift_on_write.d.next = false;
            self.switches.d.next = bit_cast::<3, 1>(self.on_after_reset.val().into()) << 2;
            self.dimness.d.next = 0.into();
        }

        // The toggle is answered a cycle after its own clear has made `free` fall.
        self.free.d.next = !self.clear.val() && !self.clearing.val();
        self.clears_seen.d.next = self.clears_taken.q.val();
        self.busy_flag.next = !self.free.q.val() || self.message.val().clears != self.clears_seen.q.val();

        if self.reset.val() {
            self.state.next = UState::Reset;
        } else if self.free.q.val() {
            self.state.next = UState::Ready;
        } else {
            self.state.next = UState::Clear;
        }
        self.cursor.next = self.last_pointer.q.val();
        self.look.next.offset = self.offset.q.val();
        self.look.next.cursor_on = self.switches.q.val().get_bit(1);
        self.look.next.blink_on = self.switches.q.val().get_bit(0);
        self.display_on.next = self.switches.q.val().get_bit(2);
        self.level.next = bit_cast::<3, 2>(self.dimness.q.val());
    }
}
