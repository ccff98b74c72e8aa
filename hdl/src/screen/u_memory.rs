use crate::command::u::{LINE_LENGTH, Pointer};
use crate::parts::{Ram, assemble, constant};
use crate::prelude::*;

/// The U series' DD RAM, two lines of 40 whatever the glass shows, and its CG RAM, eight glyphs of eight five-dot
/// rows. A [`Pointer`]'s bits are its byte's address. There are three copies, written together: for the scan's codes,
/// for its glyph rows, and for the host.
///
/// `clear` starts a sweep that blanks DD RAM, a byte a cycle, and a DD RAM write is lost meanwhile. With
/// `erase_glyphs` the sweep goes on to zero CG RAM.
#[derive(LogicBlock, Settle)]
pub struct UMemory {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub cursor: Signal<In, Pointer>,
    pub value: Signal<In, Bits<8>>,
    pub clear: Signal<In, Bit>,
    pub erase_glyphs: Signal<In, Bit>,
    pub clearing: Signal<Out, Bit>,
    pub code_address: Signal<In, Bits<7>>,
    /// The byte of DD RAM at `code_address`, a cycle later.
    pub code: Signal<Out, Bits<8>>,
    pub row_address: Signal<In, Bits<6>>,
    /// The row of CG RAM at `row_address`, a cycle later. The leftmost dot is bit 4.
    pub row: Signal<Out, Bits<5>>,
    pub host_clock: Signal<In, Clock>,
    pub host_pointer: Signal<In, Pointer>,
    /// The byte at `host_pointer`, from the last edge of `host_clock`.
    pub host_data: Signal<Out, Bits<8>>,

    codes: Ram<Bits<8>, 8>,
    rows: Ram<Bits<8>, 8>,
    host_copy: Ram<Bits<8>, 8>,
    sweeps: Signal<Local, Bit>,
    store: Signal<Local, Bit>,
    target: Signal<Local, Bits<8>>,
    stored: Signal<Local, Bits<8>>,
    /// Bit 0 is the line, so that a count from 0 meets both lines of DD RAM before anything else.
    swept: DFF<Bits<8>>,
    sweeping: DFF<Bit>,
    erasing: DFF<Bit>,
    last_cell: Constant<Bits<8>>,
}

impl Default for UMemory {
    fn default() -> Self {
        assemble! {
            last_cell: constant(2 * LINE_LENGTH - 1);
            clock, write, cursor, value, clear, erase_glyphs, clearing, code_address, code, row_address, row,
            host_clock, host_pointer, host_data, codes, rows, host_copy, sweeps, store, target, stored, swept, sweeping,
            erasing
        }
    }
}

impl Logic for UMemory {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, codes, rows, host_copy);
        dff_setup!(self, clock, swept, sweeping, erasing);
        // The sweep waits for a write to CG RAM, which a clear must not lose.
        self.sweeps.next = self.sweeping.q.val() && !(self.write.val() && self.cursor.val().in_cg);
        if self.clear.val() {
            self.swept.d.next = 0.into();
            self.sweeping.d.next = true;
        } else if self.sweeps.val() {
            self.swept.d.next = self.swept.q.val() + 1;
            if self.erasing.q.val() {
                self.sweeping.d.next = !self.swept.q.val().all();
            } else {
                self.sweeping.d.next = (self.swept.q.val() & self.last_cell.val()) != self.last_cell.val();
            }
        }
        self.erasing.d.next = self.erase_glyphs.val() || (self.erasing.q.val() && self.sweeping.q.val());
        self.clearing.next = self.sweeping.q.val();

        self.store.next = self.write.val() || self.sweeping.q.val();
        if self.sweeps.val() {
            self.target.next = (self.swept.q.val() & 0x80) | bit_cast::<8, 6>(self.swept.q.val().get_bits::<6>(1));
            if self.swept.q.val().get_bit(0) {
                self.target.next = self.target.val() | 0x40;
            }
            self.stored.next = 0x20.into();
        } else {
            self.target.next = self.cursor.val().into();
            self.stored.next = self.value.val();
        }
        if self.target.val().get_bit(7) {
            self.stored.next = self.stored.val() & 0x1F;
        }

        self.codes.write.next = self.store.val();
        self.codes.write_address.next = self.target.val();
        self.codes.write_data.next = self.stored.val();
        self.codes.read_clock.next = self.clock.val();
        self.codes.address.next = bit_cast::<8, 7>(self.code_address.val());
        self.code.next = self.codes.data.val();

        self.rows.write.next = self.store.val();
        self.rows.write_address.next = self.target.val();
        self.rows.write_data.next = self.stored.val();
        self.rows.read_clock.next = self.clock.val();
        self.rows.address.next = bit_cast::<8, 6>(self.row_address.val()) | 0x80;
        self.row.next = self.rows.data.val().get_bits::<5>(0);

        self.host_copy.write.next = self.store.val();
        self.host_copy.write_address.next = self.target.val();
        self.host_copy.write_data.next = self.stored.val();
        self.host_copy.read_clock.next = self.host_clock.val();
        self.host_copy.address.next = self.host_pointer.val().into();
        self.host_data.next = self.host_copy.data.val();
    }
}
