use relight_constraints::Geometry;
use rust_hdl::prelude::*;

use super::mover::Mover;
use super::{Move, Place};
use crate::parts::{Ram, assemble};
use crate::settle::Settle;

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
    /// Every store, for a further copy.
    pub store: Signal<Out, Bit>,
    pub store_place: Signal<Out, Place>,
    pub stored: Signal<Out, T>,
    pub scan_place: Signal<In, Place>,
    /// The cell at `scan_place`, a cycle later.
    pub scan_cell: Signal<Out, T>,

    mover: Mover,
    scan_copy: Ram<T, 8>,
    move_copy: Ram<T, 8>,
}

impl<T: Synth> RefreshRam<T> {
    pub fn new(geometry: Geometry) -> Self {
        assemble! {
            mover: Mover::new(geometry);
            clock, write, place, content, start_move, order, moving, lifted, lowered, store, store_place, stored,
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
            self.store_place.next = self.mover.target.val();
        } else {
            self.store_place.next = self.place.val();
        }
        if self.mover.write.val() && !self.mover.empty.val() {
            self.stored.next = self.lowered.val();
        } else {
            self.stored.next = self.content.val();
        }

        self.scan_copy.write.next = self.store.val();
        self.scan_copy.write_address.next = self.store_place.val().into();
        self.scan_copy.write_data.next = self.stored.val();
        self.scan_copy.read_clock.next = self.clock.val();
        self.scan_copy.address.next = self.scan_place.val().into();
        self.scan_cell.next = self.scan_copy.data.val();

        self.move_copy.write.next = self.store.val();
        self.move_copy.write_address.next = self.store_place.val().into();
        self.move_copy.write_data.next = self.stored.val();
        self.move_copy.read_clock.next = self.clock.val();
        self.move_copy.address.next = self.mover.source.val().into();
        self.lifted.next = self.move_copy.data.val();
    }
}
