use relight_constraints::Geometry;

use super::Place;
use crate::parts::{assemble, constant, mask_for};
use crate::prelude::*;

/// One change to a block of cells: rows `top` to `bottom`, from column `left` to the right edge.
///
/// Its contents move up by `rows` and left by `columns`, or down and right if `backward`. Cells left empty are
/// filled, as are all cells if `wipe`. Every clear, scroll, insert and delete is one of these.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Move {
    pub top: Bits<3>,
    pub bottom: Bits<3>,
    pub left: Bits<6>,
    pub rows: Bits<2>,
    pub columns: Bits<2>,
    pub backward: Bit,
    pub wipe: Bit,
}

/// Walks a [`Move`], a cell a cycle. `order` must stand from `start` until `busy` falls. A `start` while busy begins
/// again. `source` is the cell to read now; `write`, `target` and `empty` follow a cycle later, with its contents.
#[derive(LogicBlock, Settle)]
pub struct Mover {
    pub clock: Signal<In, Clock>,
    pub start: Signal<In, Bit>,
    pub order: Signal<In, Move>,
    pub source: Signal<Out, Place>,
    pub write: Signal<Out, Bit>,
    pub target: Signal<Out, Place>,
    pub empty: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,

    first_column: Signal<Local, Bits<6>>,
    final_column: Signal<Local, Bits<6>>,
    final_row: Signal<Local, Bits<3>>,
    // One bit wider than a place, so that a step past either edge shows.
    source_row: Signal<Local, Bits<4>>,
    source_column: Signal<Local, Bits<7>>,
    walking: DFF<Bit>,
    row: DFF<Bits<3>>,
    column: DFF<Bits<6>>,
    writing: DFF<Bit>,
    written: DFF<Place>,
    outside: DFF<Bit>,
    last_column: Constant<Bits<6>>,
    column_mask: Constant<Bits<6>>,
    row_mask: Constant<Bits<3>>,
}

impl Mover {
    pub fn new(geometry: Geometry) -> Self {
        assemble! {
            last_column: constant(geometry.columns - 1),
            column_mask: mask_for(geometry.columns as u64 - 1),
            row_mask: mask_for(geometry.rows as u64 - 1);
            clock, start, order, source, write, target, empty, busy, first_column, final_column, final_row, source_row,
            source_column, walking, row, column, writing, written, outside
        }
    }
}

impl Logic for Mover {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, walking, row, column, writing, written, outside);
        if self.order.val().backward {
            self.first_column.next = self.last_column.val();
            self.final_column.next = self.order.val().left;
            self.final_row.next = self.order.val().top;
            self.source_row.next = bit_cast::<4, 3>(self.row.q.val()) - bit_cast::<4, 2>(self.order.val().rows);
            self.source_column.next =
                bit_cast::<7, 6>(self.column.q.val()) - bit_cast::<7, 2>(self.order.val().columns);
        } else {
            self.first_column.next = self.order.val().left;
            self.final_column.next = self.last_column.val();
            self.final_row.next = self.order.val().bottom;
            self.source_row.next = bit_cast::<4, 3>(self.row.q.val()) + bit_cast::<4, 2>(self.order.val().rows);
            self.source_column.next =
                bit_cast::<7, 6>(self.column.q.val()) + bit_cast::<7, 2>(self.order.val().columns);
        }
        self.outside.d.next = self.order.val().wipe
            || self.source_row.val() < bit_cast::<4, 3>(self.order.val().top)
            || self.source_row.val() > bit_cast::<4, 3>(self.order.val().bottom)
            || self.source_column.val() < bit_cast::<7, 6>(self.order.val().left)
            || self.source_column.val() > bit_cast::<7, 6>(self.last_column.val());
        self.writing.d.next = self.walking.q.val();
        self.written.d.next.row = self.row.q.val();
        self.written.d.next.column = self.column.q.val();

        if self.start.val() {
            self.walking.d.next = true;
            self.column.d.next = self.first_column.val() & self.column_mask.val();
            if self.order.val().backward {
                self.row.d.next = self.order.val().bottom & self.row_mask.val();
            } else {
                self.row.d.next = self.order.val().top & self.row_mask.val();
            }
        } else if self.walking.q.val() && self.column.q.val() == self.final_column.val() {
            self.walking.d.next = self.row.q.val() != self.final_row.val();
            self.column.d.next = self.first_column.val() & self.column_mask.val();
            if self.order.val().backward {
                self.row.d.next = (self.row.q.val() - 1) & self.row_mask.val();
            } else {
                self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
            }
        } else if self.walking.q.val() {
            if self.order.val().backward {
                self.column.d.next = (self.column.q.val() - 1) & self.column_mask.val();
            } else {
                self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
            }
        }

        self.source.next.row = self.source_row.val().get_bits::<3>(0) & self.row_mask.val();
        self.source.next.column = self.source_column.val().get_bits::<6>(0);
        self.write.next = self.writing.q.val();
        self.target.next = self.written.q.val();
        self.empty.next = self.outside.q.val();
        self.busy.next = self.start.val() || self.walking.q.val() || self.writing.q.val();
    }
}
