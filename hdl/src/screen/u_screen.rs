use relight_constraints::Time;
use rust_hdl::prelude::*;

use super::blinker::Blinker;
use super::glyph_store::{GlyphAccess, GlyphStore};
use super::refresh_ram::RefreshRam;
use super::u_user_glyphs::UUserGlyphs;
use super::{Move, Place};
use crate::Design;
use crate::command::u::Pointer;
use crate::font::GlyphSet;
use crate::glass::DotRequest;
use crate::parts::{Ram, Rom, assemble, constant};
use crate::settle::Settle;

/// Half of a 1.1 Hz period.
const BLINK_PHASE: Time = Time::us(454_545);
/// A phase is counted in this many units, so that a unit fits the blinker's counter at any clock.
const BLINK_UNITS: u64 = 4;

/// The settings that change how cells look.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ULook {
    /// The DD RAM column that the leftmost cell shows.
    pub offset: Bits<6>,
    pub cursor_on: Bit,
    pub blink_on: Bit,
}

/// The U series' screen. A DD RAM address is a [`Place`] in the refresh RAM.
#[derive(LogicBlock, Settle)]
pub struct UScreen {
    pub clock: Signal<In, Clock>,
    pub cursor: Signal<In, Pointer>,
    pub write: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub clear: Signal<In, Bit>,
    pub erase_glyphs: Signal<In, Bit>,
    pub clearing: Signal<Out, Bit>,
    pub look: Signal<In, ULook>,
    /// Show a checker in every cell. It swaps with each blink, to wear the phosphor evenly.
    pub test: Signal<In, Bit>,
    pub host_clock: Signal<In, Clock>,
    pub host_pointer: Signal<In, Pointer>,
    /// The byte at `host_pointer`, from the last edge of `host_clock`.
    pub host_data: Signal<Out, Bits<8>>,
    pub request: Signal<In, DotRequest>,
    pub between_frames: Signal<In, Bit>,
    pub dot: Signal<Out, Bit>,

    cells: RefreshRam<Bits<8>>,
    /// Addresses that name no cell are never written, and so keep their 20h.
    host_cells: Ram<Bits<8>, 8>,
    user_glyphs: UUserGlyphs,
    numbers: Rom<Bits<11>, 8>,
    glyphs: GlyphStore,
    blinker: Blinker,
    cursor_address: Signal<Local, Bits<7>>,
    host_address: Signal<Local, Bits<7>>,
    cursor_place: Signal<Local, Place>,
    unwrapped: Signal<Local, Bits<7>>,
    scanned: Signal<Local, Place>,
    at_cursor: Signal<Local, Bit>,
    is_user_glyph: Signal<Local, Bit>,
    user_row: Signal<Local, Bits<5>>,
    /// The scan changes column long before it asks for a dot, so this is in time.
    shifted_column: DFF<Bits<7>>,
    columns: Constant<Bits<7>>,
    blink_units: Constant<Bits<8>>,
    whole_screen: Constant<Move>,
    no_access: Constant<GlyphAccess>,
}

impl UScreen {
    pub fn new(design: &Design) -> Self {
        let geometry = design.module().geometry;
        let mut set = GlyphSet::reserving(0);
        let numbers = Rom::new((0..=u8::MAX).map(|code| set.number(design.glyph(&design.tables()[0], code)).to_bits()));
        assemble! {
            cells: RefreshRam::new(geometry),
            host_cells: Ram::new([bits(0x20); 256]),
            numbers: numbers,
            glyphs: GlyphStore::new(&set),
            blinker: Blinker::new(design.clock().cycles_at_least(BLINK_PHASE / BLINK_UNITS)),
            columns: constant(geometry.columns),
            blink_units: constant(BLINK_UNITS),
            whole_screen: Constant::new(Move { bottom: (geometry.rows - 1).to_bits(), wipe: true, ..Move::default() }),
            no_access: Constant::new(GlyphAccess::default());
            clock, cursor, write, value, clear, erase_glyphs, clearing, look, test, host_clock, host_pointer, host_data,
            request, between_frames, dot, user_glyphs, cursor_address, host_address, cursor_place, unwrapped, scanned,
            at_cursor, is_user_glyph, user_row, shifted_column
        }
    }
}

impl Logic for UScreen {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells, host_cells, user_glyphs, numbers, glyphs, blinker, shifted_column);
        self.cursor_address.next = self.cursor.val().address;
        self.cursor_place.next.column = self.cursor_address.val().get_bits::<6>(0);
        self.cursor_place.next.row = bit_cast::<2, 1>(self.cursor_address.val().get_bits::<1>(6));
        self.cells.place.next = self.cursor_place.val();
        self.cells.write.next = self.write.val()
            && !self.cursor.val().in_cg
            && bit_cast::<7, 6>(self.cursor_place.val().column) < self.columns.val();
        if self.cells.moving.val() {
            self.cells.content.next = 0x20.into();
        } else {
            self.cells.content.next = self.value.val();
        }
        self.cells.start_move.next = self.clear.val();
        self.cells.order.next = self.whole_screen.val();
        self.cells.lowered.next = self.cells.content.val();
        self.user_glyphs.erase.next = self.erase_glyphs.val();
        self.user_glyphs.write.next = self.write.val() && self.cursor.val().in_cg;
        self.user_glyphs.write_address.next = self.cursor_place.val().column;
        self.user_glyphs.write_row.next = self.value.val().get_bits::<5>(0);
        self.clearing.next = self.cells.moving.val() || self.user_glyphs.erasing.val();

        self.host_address.next = self.host_pointer.val().address;
        self.host_cells.write.next = self.cells.store.val();
        self.host_cells.write_address.next = self.cells.store_place.val().into();
        self.host_cells.write_data.next = self.cells.stored.val();
        self.host_cells.read_clock.next = self.host_clock.val();
        self.host_cells.address.next = bit_cast::<8, 7>(self.host_address.val());
        self.user_glyphs.host_clock.next = self.host_clock.val();
        self.user_glyphs.host_address.next = self.host_address.val().get_bits::<6>(0);
        if self.host_pointer.val().in_cg {
            self.host_data.next = bit_cast::<8, 5>(self.user_glyphs.host_row.val());
        } else {
            self.host_data.next = self.host_cells.data.val();
        }

        self.blinker.tick.next = true;
        self.blinker.restart.next = !self.look.val().blink_on && !self.test.val();
        self.blinker.first_length.next = self.blink_units.val();
        self.blinker.second_length.next = self.blink_units.val();
        self.blinker.between_frames.next = self.between_frames.val();

        self.unwrapped.next = bit_cast::<7, 6>(self.request.val().column) + bit_cast::<7, 6>(self.look.val().offset);
        if self.unwrapped.val() < self.columns.val() {
            self.shifted_column.d.next = self.unwrapped.val();
        } else {
            self.shifted_column.d.next = self.unwrapped.val() - self.columns.val();
        }
        self.scanned.next.column = self.shifted_column.q.val().get_bits::<6>(0);
        self.scanned.next.row = self.request.val().row;
        self.at_cursor.next = self.scanned.val() == self.cursor_place.val() && !self.cursor.val().in_cg;
        self.cells.scan_place.next = self.scanned.val();
        self.numbers.address.next = self.cells.scan_cell.val();
        self.glyphs.glyph.next = self.numbers.data.val();
        self.glyphs.x.next = self.request.val().x;
        self.glyphs.y.next = self.request.val().y;
        self.glyphs.access.next = self.no_access.val();
        self.is_user_glyph.next = !self.cells.scan_cell.val().get_bits::<4>(4).any();
        self.user_glyphs.scan_address.next = (bit_cast::<6, 3>(self.cells.scan_cell.val().get_bits::<3>(0)) << 3)
            | bit_cast::<6, 3>(self.request.val().y);
        self.user_row.next = self.user_glyphs.scan_row.val() << self.request.val().x;

        if self.test.val() {
            self.dot.next = self.request.val().y != 7
                && (((self.request.val().x ^ self.request.val().y) & 1) == 1) == self.blinker.second.val();
        } else if self.request.val().y == 7 {
            self.dot.next = (self.is_user_glyph.val() && self.user_glyphs.scan_row.val().get_bit(2))
                || (self.at_cursor.val() && self.look.val().cursor_on);
        } else if self.at_cursor.val() && self.look.val().blink_on && self.blinker.second.val() {
            self.dot.next = true;
        } else if self.is_user_glyph.val() {
            self.dot.next = self.user_row.val().get_bit(4);
        } else {
            self.dot.next = self.glyphs.dot.val();
        }
    }
}
