use super::glyph_store::GlyphStore;
use super::refresh_ram::RefreshRam;
use super::{Blinker, GlyphAccess, Move, Place};
use crate::Design;
use crate::command::y::TICK;
use crate::font::YFont;
use crate::glass::DotRequest;
use crate::parts::{assemble, constant};
use crate::prelude::*;

/// One cell: a glyph, or the part of it that a magnified character has here.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct YCell {
    pub glyph: Bits<11>,
    pub wide: Bit,
    pub tall: Bit,
    pub right: Bit,
    pub lower: Bit,
    pub blink: Bit,
    pub underline: Bit,
    /// One bit for each plane.
    pub grey: Bits<3>,
}

/// What the decoder is doing to the cells, with `content` and `order`. Past 64 bits it would be slow to simulate.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct YEdit {
    pub cursor: Place,
    pub write: Bit,
    pub place: Place,
    pub start_move: Bit,
    /// The move changes `old_glyph` to `new_glyph`.
    pub replace: Bit,
    pub old_glyph: Bits<8>,
    pub new_glyph: Bits<11>,
    /// The rows of `order` are shown this many dot columns to the left.
    pub slide: Bits<3>,
}

/// The settings that change how cells look.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct YLook {
    pub block_cursor: Bit,
    pub line_cursor: Bit,
    pub cursor_blinks: Bit,
    pub glyph_phase: Bits<8>,
    pub other_phase: Bits<8>,
    pub restart_blink: Bit,
    pub all_on: Bit,
    pub all_off: Bit,
    /// The dark phase of a display blink.
    pub blinked_off: Bit,
}

/// The Y series' screen. Blinking rests in its first phase while nothing on the screen blinks.
#[derive(LogicBlock, Settle)]
pub struct YScreen {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub edit: Signal<In, YEdit>,
    pub content: Signal<In, YCell>,
    pub order: Signal<In, Move>,
    pub look: Signal<In, YLook>,
    /// Show a checker and all dots by turns.
    pub test: Signal<In, Bit>,
    pub moving: Signal<Out, Bit>,
    pub access: Signal<In, GlyphAccess>,
    pub font_byte: Signal<Out, Bits<8>>,
    pub request: Signal<In, DotRequest>,
    pub between_frames: Signal<In, Bit>,
    pub dot: Signal<Out, Bit>,

    cells: RefreshRam<YCell>,
    glyphs: GlyphStore,
    blinker: Blinker,
    lowered: Signal<Local, YCell>,
    slid_x: Signal<Local, Bits<4>>,
    scanned: Signal<Local, Place>,
    shown: Signal<Local, Place>,
    big_x: Signal<Local, Bits<4>>,
    big_y: Signal<Local, Bits<4>>,
    grey: Signal<Local, Bits<3>>,
    // What the scan asked for, carried along to meet the cell.
    x_in_cell: DFF<Bits<3>>,
    past_the_edge: DFF<Bit>,
    at_cursor: DFF<Bit>,
    blinking_in_this_frame: DFF<Bit>,
    blinking_in_last_frame: DFF<Bit>,
    blinked_off: DFF<Bit>,
    last_column: Constant<Bits<6>>,
    has_grey: Constant<Bit>,
}

impl YScreen {
    pub fn new(design: &Design, font: &YFont) -> Self {
        let geometry = design.module().geometry;
        assemble! {
            cells: RefreshRam::new(geometry),
            glyphs: GlyphStore::new(font.glyphs.glyphs()),
            blinker: Blinker::new(design, Some(TICK)),
            last_column: constant(geometry.columns - 1),
            has_grey: Constant::new(design.settings().has_grey());
            clock, tick, edit, content, look, test, moving, access, font_byte, request, between_frames, dot, order,
            lowered, slid_x, scanned, shown, big_x, big_y, grey, x_in_cell, past_the_edge, at_cursor,
            blinking_in_this_frame, blinking_in_last_frame, blinked_off
        }
    }
}

impl Logic for YScreen {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells, glyphs, blinker, x_in_cell, past_the_edge, at_cursor);
        dff_setup!(self, clock, blinking_in_this_frame, blinking_in_last_frame, blinked_off);
        self.lowered.next = self.cells.lifted.val();
        if self.edit.val().replace && self.cells.lifted.val().glyph == bit_cast::<11, 8>(self.edit.val().old_glyph) {
            self.lowered.next.glyph = self.edit.val().new_glyph;
        }
        self.cells.write.next = self.edit.val().write;
        self.cells.place.next = self.edit.val().place;
        self.cells.content.next = self.content.val();
        self.cells.start_move.next = self.edit.val().start_move;
        self.cells.order.next = self.order.val();
        self.cells.lowered.next = self.lowered.val();
        self.moving.next = self.cells.moving.val();
        self.glyphs.access.next = self.access.val();
        self.font_byte.next = self.glyphs.data.val();

        // First cycle: which cell. A sliding row takes some dots from the next.
        self.scanned.next.row = self.request.val().row;
        self.scanned.next.column = self.request.val().column;
        self.shown.next = self.scanned.val();
        self.slid_x.next = bit_cast::<4, 3>(self.request.val().x);
        if self.scanned.val().row >= self.order.val().top && self.scanned.val().row <= self.order.val().bottom {
            self.slid_x.next = bit_cast::<4, 3>(self.request.val().x) + bit_cast::<4, 3>(self.edit.val().slide);
        }
        self.x_in_cell.d.next = self.slid_x.val().get_bits::<3>(0);
        if self.slid_x.val() >= 5 {
            self.shown.next.column = self.request.val().column + 1;
            self.x_in_cell.d.next = self.slid_x.val().get_bits::<3>(0) - 5;
        }
        self.cells.scan_place.next = self.shown.val();
        self.past_the_edge.d.next = self.slid_x.val() >= 5 && self.request.val().column == self.last_column.val();
        self.at_cursor.d.next = self.scanned.val() == self.edit.val().cursor;

        // Second cycle: which dot of its glyph.
        self.big_x.next = bit_cast::<4, 3>(self.x_in_cell.q.val());
        if self.cells.scan_cell.val().right {
            self.big_x.next = bit_cast::<4, 3>(self.x_in_cell.q.val()) + 5;
        }
        self.big_y.next =
            (bit_cast::<4, 1>(self.cells.scan_cell.val().lower.into()) << 3) | bit_cast::<4, 3>(self.request.val().y);
        if self.cells.scan_cell.val().wide {
            self.glyphs.x.next = self.big_x.val().get_bits::<3>(1);
        } else {
            self.glyphs.x.next = self.x_in_cell.q.val();
        }
        if self.cells.scan_cell.val().tall {
            self.glyphs.y.next = self.big_y.val().get_bits::<3>(1);
        } else {
            self.glyphs.y.next = self.request.val().y;
        }
        self.glyphs.glyph.next = self.cells.scan_cell.val().glyph;

        self.blinking_in_this_frame.d.next = self.blinking_in_this_frame.q.val() || self.cells.scan_cell.val().blink;
        if self.between_frames.val() {
            self.blinking_in_this_frame.d.next = false;
            self.blinking_in_last_frame.d.next = self.blinking_in_this_frame.q.val();
            self.blinked_off.d.next = self.look.val().blinked_off;
        }
        self.blinker.tick.next = self.tick.val();
        self.blinker.restart.next = self.look.val().restart_blink
            || !(self.look.val().cursor_blinks
                || self.blinking_in_this_frame.q.val()
                || self.blinking_in_last_frame.q.val()
                || self.test.val());
        self.blinker.first_length.next = self.look.val().glyph_phase;
        self.blinker.second_length.next = self.look.val().other_phase;
        self.blinker.between_frames.next = self.between_frames.val();

        // Fourth cycle: the answer.
        self.grey.next = self.cells.scan_cell.val().grey;
        if self.test.val() {
            self.dot.next = self.blinker.second.val() || ((self.request.val().x ^ self.request.val().y) & 1) == 0;
        } else if self.look.val().all_off || self.blinked_off.q.val() {
            self.dot.next = false;
        } else if self.look.val().all_on {
            self.dot.next = true;
        } else if self.past_the_edge.q.val()
            || (self.has_grey.val() && !self.grey.val().get_bit(self.request.val().plane.index()))
            || !self.grey.val().any()
        {
            self.dot.next = false;
        } else if self.at_cursor.q.val()
            && (self.look.val().block_cursor || (self.look.val().line_cursor && self.request.val().y == 7))
            && (self.blinker.second.val() || !self.look.val().cursor_blinks)
        {
            self.dot.next = true;
        } else if self.cells.scan_cell.val().blink && self.blinker.second.val() {
            self.dot.next = false;
        } else {
            self.dot.next =
                self.glyphs.dot.val() || (self.cells.scan_cell.val().underline && self.request.val().y == 7);
        }
    }
}
