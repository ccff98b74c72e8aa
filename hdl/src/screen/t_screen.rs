use relight_constraints::module::Control;

use super::blinker::Blinker;
use super::glyph_store::GlyphStore;
use super::refresh_ram::RefreshRam;
use super::t_user_glyphs::TUserGlyphs;
use super::{GlyphCommand, Move, Place};
use crate::Design;
use crate::command::t::{Dialect, TICK};
use crate::font::Glyph;
use crate::glass::DotRequest;
use crate::module::tables::EURO_CODE;
use crate::parts::{assemble, constant};
use crate::prelude::*;

/// A lower code is blank unless it has a user glyph.
const FIRST_CHARACTER: u8 = 0x20;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct TCell {
    pub code: Bits<8>,
    pub katakana: Bit,
}

/// The settings that change how cells look.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct TLook {
    pub euro: Bit,
    /// With neither of these there is no cursor.
    pub cursor_blinks: Bit,
    pub underline_cursor: Bit,
    pub blink_speed: Bits<8>,
    pub restart_blink: Bit,
}

/// The T series' screen. A cell's glyph is chosen as it is scanned, so user glyphs and the euro reach old cells.
#[derive(LogicBlock, Settle)]
pub struct TScreen {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub cursor: Signal<In, Place>,
    pub write: Signal<In, Bit>,
    pub content: Signal<In, TCell>,
    pub start_move: Signal<In, Bit>,
    pub order: Signal<In, Move>,
    pub code: Signal<In, Bits<8>>,
    pub glyph_command: Signal<In, GlyphCommand>,
    pub look: Signal<In, TLook>,
    pub code_has_glyph: Signal<Out, Bit>,
    pub wants_pattern: Signal<Out, Bit>,
    pub working: Signal<Out, Bit>,
    pub request: Signal<In, DotRequest>,
    pub between_frames: Signal<In, Bit>,
    pub dot: Signal<Out, Bit>,

    cells: RefreshRam<TCell>,
    user_glyphs: TUserGlyphs,
    /// By table and code, as a [`TCell`]'s bits. The user glyphs have the places of the first control codes.
    glyphs: GlyphStore,
    blinker: Blinker,
    scanned: Signal<Local, Place>,
    cursor_dot: Signal<Local, Bit>,
    cell_glyph: Signal<Local, Bits<9>>,
    /// Of the scanned cell, delayed to meet its entry.
    is_katakana: DFF<Bit>,
    is_blank: DFF<Bit>,
    blank_glyph: Constant<Bits<11>>,
    euro_glyph: Constant<Bits<9>>,
    euro_on_request: Constant<Bit>,
}

impl TScreen {
    pub fn new(design: &Design, dialect: &Dialect) -> Self {
        let glyphs = design.tables().iter().flat_map(|table| {
            (0..=u8::MAX).map(|code| if code < FIRST_CHARACTER { Glyph::BLANK } else { design.glyph(table, code) })
        });
        assemble! {
            cells: RefreshRam::new(design.module().geometry),
            user_glyphs: TUserGlyphs::new(dialect.user_glyphs),
            glyphs: GlyphStore::new(&glyphs.collect::<Vec<_>>()),
            blank_glyph: constant(u64::from(FIRST_CHARACTER - 1)),
            euro_glyph: constant(u64::from(EURO_CODE)),
            euro_on_request: Constant::new(dialect.has(Control::Euro)),
            blinker: Blinker::new(design, Some(TICK));
            clock, tick, cursor, write, content, start_move, order, code, glyph_command, look, code_has_glyph,
            wants_pattern, working, request, between_frames, dot, scanned, cursor_dot, cell_glyph,
            is_katakana, is_blank
        }
    }
}

impl Logic for TScreen {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells, user_glyphs, is_katakana, is_blank, glyphs, blinker);
        self.cells.write.next = self.write.val();
        self.cells.place.next = self.cursor.val();
        self.cells.content.next = self.content.val();
        self.cells.start_move.next = self.start_move.val();
        self.cells.order.next = self.order.val();
        self.cells.lowered.next = self.cells.lifted.val();
        self.user_glyphs.command.next = self.glyph_command.val();
        self.user_glyphs.code.next = self.code.val();
        self.glyphs.access.next = self.user_glyphs.access.val();
        self.code_has_glyph.next = self.user_glyphs.defined.val();
        self.wants_pattern.next = self.user_glyphs.wants_pattern.val();
        self.working.next = self.cells.moving.val() || self.user_glyphs.busy.val();

        self.blinker.tick.next = self.tick.val();
        self.blinker.restart.next = self.look.val().restart_blink;
        self.blinker.first_length.next = self.look.val().blink_speed;
        self.blinker.second_length.next = self.look.val().blink_speed;
        self.blinker.between_frames.next = self.between_frames.val();

        self.scanned.next.row = self.request.val().row;
        self.scanned.next.column = self.request.val().column;
        self.cells.scan_place.next = self.scanned.val();
        self.user_glyphs.scan_code.next = self.cells.scan_cell.val().code;
        self.cell_glyph.next = self.cells.scan_cell.val().into();
        self.is_katakana.d.next = self.cells.scan_cell.val().katakana;
        self.is_blank.d.next = !self.cell_glyph.val().get_bits::<3>(5).any()
            || (self.euro_on_request.val() && !self.look.val().euro && self.cell_glyph.val() == self.euro_glyph.val());
        if self.user_glyphs.scan_entry.val().defined {
            self.glyphs.glyph.next = bit_cast::<11, 4>(self.user_glyphs.scan_entry.val().number);
        } else if self.is_blank.q.val() {
            self.glyphs.glyph.next = self.blank_glyph.val();
        } else {
            self.glyphs.glyph.next = (bit_cast::<11, 1>(self.is_katakana.q.val().into()) << 8)
                | bit_cast::<11, 8>(self.user_glyphs.scan_entry.val().code);
        }
        self.glyphs.x.next = self.request.val().x;
        self.glyphs.y.next = self.request.val().y;
        if self.look.val().underline_cursor {
            self.cursor_dot.next =
                self.request.val().y == 7 && (!self.look.val().cursor_blinks || self.blinker.second.val());
        } else {
            self.cursor_dot.next =
                self.request.val().y != 7 && self.look.val().cursor_blinks && self.blinker.second.val();
        }
        self.dot.next = self.glyphs.dot.val() || (self.cursor_dot.val() && self.scanned.val() == self.cursor.val());
    }
}
