use relight_constraints::Geometry;
use relight_constraints::module::MOST_CELLS;

use super::mover::Mover;
use super::{Move, Place};
use crate::parts::{Ram, assemble};
use crate::prelude::*;

/// The cells of the screen, of any series' type. There are two copies, written together: one that only the scan
/// reads, and one for moves, so that neither waits for the other. A `write` during a move is lost.
#[derive(LogicBlock, Settle)]
pub struct RefreshRam<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub place: Signal<In, Place>,
    /// What a write stores, and what a move fills empty cells with.
    pub content: Signal<In, T>,
    pub start_move: Signal<In, Bit>,
    pub order: Signal<In, Move>,
    pub moving: Signal<Out, Bit>,
    /// A move carries each cell out through `lifted` and back through `lowered`, so that it can be altered.
    pub lifted: Signal<Out, T>,
    pub lowered: Signal<In, T>,
    pub scan_place: Signal<In, Place>,
    /// The cell at `scan_place`, a cycle later.
    pub scan_cell: Signal<Out, T>,

    mover: Mover,
    store_address: Address,
    scan_address: Address,
    move_address: Address,
    store: Signal<Local, Bit>,
    stored: Signal<Local, T>,
    scan_copy: Ram<T, 8>,
    move_copy: Ram<T, 8>,
}

impl<T: Synth> RefreshRam<T> {
    pub fn new(geometry: Geometry) -> Self {
        assemble! {
            mover: Mover::new(geometry),
            store_address: Address::new(geometry),
            scan_address: Address::new(geometry),
            move_address: Address::new(geometry);
            clock, write, place, content, start_move, order, moving, lifted, lowered, store, stored,
            scan_place, scan_cell, scan_copy, move_copy
        }
    }
}

impl<T: Synth> Logic for RefreshRam<T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, mover, scan_copy, move_copy);
        self.mover.start.next = self.start_move.val();
        self.mover.order.next = self.order.val();
        self.moving.next = self.mover.busy.val();

        self.store.next = self.write.val() || self.mover.write.val();
        if self.mover.write.val() {
            self.store_address.place.next = self.mover.target.val();
        } else {
            self.store_address.place.next = self.place.val();
        }
        if self.mover.write.val() && !self.mover.empty.val() {
            self.stored.next = self.lowered.val();
        } else {
            self.stored.next = self.content.val();
        }

        self.scan_copy.write.next = self.store.val();
        self.scan_copy.write_address.next = self.store_address.value.val();
        self.scan_copy.write_data.next = self.stored.val();
        self.scan_copy.read_clock.next = self.clock.val();
        self.scan_address.place.next = self.scan_place.val();
        self.scan_copy.address.next = self.scan_address.value.val();
        self.scan_cell.next = self.scan_copy.data.val();

        self.move_copy.write.next = self.store.val();
        self.move_copy.write_address.next = self.store_address.value.val();
        self.move_copy.write_data.next = self.stored.val();
        self.move_copy.read_clock.next = self.clock.val();
        self.move_address.place.next = self.mover.source.val();
        self.move_copy.address.next = self.move_address.value.val();
        self.lifted.next = self.move_copy.data.val();
    }
}

const _: () = assert!(MOST_CELLS / 5 <= 32, "a screen of five rows must fit rows of 32");

/// A place as eight bits: four rows of 64, or for a taller screen eight rows of 32.
#[derive(LogicBlock, Settle)]
struct Address {
    pub place: Signal<In, Place>,
    pub value: Signal<Out, Bits<8>>,
    row: Signal<Local, Bits<8>>,
    column: Signal<Local, Bits<8>>,
    is_tall: Constant<Bit>,
}

impl Address {
    fn new(geometry: Geometry) -> Self {
        assemble! { is_tall: Constant::new(geometry.rows > 4); place, value, row, column }
    }
}

impl Logic for Address {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = bit_cast::<8, 3>(self.place.val().row);
        self.column.next = bit_cast::<8, 6>(self.place.val().column);
        if self.is_tall.val() {
            self.value.next = (self.row.val() << 5) | (self.column.val() & 0x1F);
        } else {
            self.value.next = (self.row.val() << 6) | self.column.val();
        }
    }
}
