use crate::command::u::LINE_LENGTH;
use crate::parts::{Lookup, assemble, constant};
use crate::prelude::*;

/// The DD RAM address that a cell of the glass shows. Each row starts at an address of its own, and a display shift
/// turns each line of 40 under its rows.
///
/// `address` follows `row` at once, and `column` and `offset` a cycle late: the scan changes column long before it
/// asks for a dot.
#[derive(LogicBlock, Settle)]
pub struct UWindow {
    pub clock: Signal<In, Clock>,
    pub column: Signal<In, Bits<6>>,
    pub row: Signal<In, Bits<3>>,
    pub offset: Signal<In, Bits<6>>,
    pub address: Signal<Out, Bits<7>>,

    start: Lookup<Bits<7>, 3>,
    line: Lookup<Bits<7>, 3>,
    shifted: Signal<Local, Bits<7>>,
    place: Signal<Local, Bits<7>>,
    turned: DFF<Bits<7>>,
    line_length: Constant<Bits<7>>,
    any_starts_inside_a_line: Constant<Bit>,
}

impl UWindow {
    pub fn new(row_addresses: &[u8]) -> Self {
        let part = |mask: u8| Lookup::new(row_addresses.iter().map(|address| u64::from(address & mask).into()));
        assemble! {
            start: part(0x3F),
            line: part(0x40),
            line_length: constant(LINE_LENGTH),
            any_starts_inside_a_line: Constant::new(row_addresses.iter().any(|address| address & 0x3F != 0));
            clock, column, row, offset, address, shifted, place, turned
        }
    }
}

impl Logic for UWindow {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, turned);
        self.shifted.next = bit_cast::<7, 6>(self.column.val()) + bit_cast::<7, 6>(self.offset.val());
        if self.shifted.val() < self.line_length.val() {
            self.turned.d.next = self.shifted.val();
        } else {
            self.turned.d.next = self.shifted.val() - self.line_length.val();
        }

        self.start.index.next = self.row.val();
        self.line.index.next = self.row.val();
        self.place.next = (self.turned.q.val() & 0x3F) + self.start.value.val();
        if self.any_starts_inside_a_line.val() && self.place.val() >= self.line_length.val() {
            self.place.next = self.place.val() - self.line_length.val();
        }
        self.address.next = self.line.value.val() | (self.place.val() & 0x3F);
    }
}
