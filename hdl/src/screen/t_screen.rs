use relight_constraints::module::Control;

use super::blinker::Blinker;
use super::glyph_store::GlyphStore;
use super::refresh_ram::RefreshRam;
use super::t_user_glyphs::TUserGlyphs;
use super::{GlyphCommand, Move, Place};
use crate::Design;
use crate::command::t::{Dialect, TICK};
use crate::font::{Glyph, GlyphSet};
use crate::glass::DotRequest;
use crate::module::tables::EURO_CODE;
use crate::parts::{Rom, assemble};
use crate::prelude::*;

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
    /// Glyph numbers by euro, table and code.
    tables: Rom<Bits<11>, 10>,
    glyphs: GlyphStore,
    blinker: Blinker,
    scanned: Signal<Local, Place>,
    cursor_dot: Signal<Local, Bit>,
}

impl TScreen {
    pub fn new(design: &Design, dialect: &Dialect) -> Self {
        let mut set = GlyphSet::reserving(dialect.user_glyphs);
        let mut numbers = Vec::new();
        for euro in [false, true] {
            for (table, katakana) in design.tables().iter().zip([false, true]) {
                for code in 0..=u8::MAX {
                    let hidden = code == EURO_CODE && !katakana && !euro && dialect.has(Control::Euro);
                    let glyph = if hidden { Glyph::BLANK } else { design.glyph(table, code) };
                    numbers.push(set.number(glyph).to_bits());
                }
            }
        }
        assemble! {
            cells: RefreshRam::new(design.module().geometry),
            user_glyphs: TUserGlyphs::new(dialect.user_glyphs),
            tables: Rom::new(numbers),
            glyphs: GlyphStore::new(&set),
            blinker: Blinker::new(design, Some(TICK));
            clock, tick, cursor, write, content, start_move, order, code, glyph_command, look, code_has_glyph,
            wants_pattern, working, request, between_frames, dot, scanned, cursor_dot
        }
    }
}

impl Logic for TScreen {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells, user_glyphs, tables, glyphs, blinker);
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
        self.tables.address.next = (bit_cast::<10, 1>(self.look.val().euro.into()) << 9)
            | bit_cast::<10, 9>(self.cells.scan_cell.val().into());
        if self.user_glyphs.scan_slot.val().defined {
            self.glyphs.glyph.next = bit_cast::<11, 4>(self.user_glyphs.scan_slot.val().number);
        } else {
            self.glyphs.glyph.next = self.tables.data.val();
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
