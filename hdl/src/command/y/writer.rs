use relight_constraints::Geometry;

use super::chooser::GlyphChooser;
use super::editor::Editor;
use super::pen::Pen;
use super::ram_glyphs::RamGlyphs;
use super::slider::Slider;
use super::{Kept, YOp};
use crate::font::YFont;
use crate::parts::assemble;
use crate::prelude::*;
use crate::screen::{GlyphAccess, Move, YCell, YEdit};

/// Everything that changes cells. A character's glyph and attributes are fixed here, as it is written.
#[derive(LogicBlock, Settle)]
pub struct Writer {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub kept: Signal<In, Kept>,
    pub moving: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub glyphs_wanted: Signal<Out, Bit>,
    pub access: Signal<Out, GlyphAccess>,
    pub edit: Signal<Out, YEdit>,
    pub content: Signal<Out, YCell>,
    pub order: Signal<Out, Move>,

    pen: Pen,
    editor: Editor,
    slider: Slider,
    ram_glyphs: RamGlyphs,
    chooser: GlyphChooser,
    /// The move under way is for a deleted RAM glyph.
    replacing: DFF<Bit>,
    blank: Constant<YCell>,
}

impl Writer {
    pub fn new(geometry: Geometry, font: &YFont) -> Self {
        assemble! {
            editor: Editor::new(geometry),
            chooser: GlyphChooser::new(font),
            blank: Constant::new(YCell { glyph: font.blank.to_bits(), grey: 7.into(), ..YCell::default() });
            clock, tick, initialise, op, code, kept, moving, busy, glyphs_wanted, access, edit, content, order, pen,
            slider, ram_glyphs, replacing
        }
    }
}

impl Logic for Writer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, pen, editor, slider, ram_glyphs, chooser, replacing);
        self.pen.initialise.next = self.initialise.val();
        self.pen.op.next = self.op.val();
        self.pen.code.next = self.code.val();
        self.pen.last_kept.next = self.kept.val().last;

        self.ram_glyphs.initialise.next = self.initialise.val();
        self.ram_glyphs.op.next = self.op.val();
        self.ram_glyphs.code.next = self.code.val();
        self.ram_glyphs.enabled.next = self.pen.style.val().ram_glyphs;
        self.replacing.d.next = self.ram_glyphs.deleted.val() || (self.replacing.q.val() && self.editor.busy.val());

        self.slider.tick.next = self.tick.val();
        self.slider.initialise.next = self.initialise.val();
        self.slider.op.next = self.op.val();
        self.slider.code.next = self.code.val();
        self.slider.wide.next = self.pen.style.val().wide;
        self.slider.run.next = self.editor.sliding.val();

        self.editor.initialise.next = self.initialise.val();
        self.editor.op.next = self.op.val();
        self.editor.code.next = self.code.val();
        self.editor.kept.next = self.kept.val();
        self.editor.wide.next = self.pen.style.val().wide;
        self.editor.tall.next = self.pen.style.val().tall;
        self.editor.searching.next = self.ram_glyphs.busy.val();
        self.editor.revisit.next = self.ram_glyphs.deleted.val();
        self.editor.slid.next = self.slider.done.val();
        self.editor.moving.next = self.moving.val();

        self.chooser.code.next = self.code.val();
        self.chooser.style.next = self.pen.style.val();
        self.chooser.may_smooth.next = !self.ram_glyphs.found.val();
        self.chooser.right.next = self.editor.right.val();
        self.chooser.lower.next = self.editor.lower.val();

        self.content.next = self.blank.val();
        if self.editor.write.val() {
            if self.ram_glyphs.found.val() {
                self.content.next.glyph = bit_cast::<11, 8>(self.ram_glyphs.number.val());
            } else {
                self.content.next.glyph = self.chooser.number.val();
            }
            self.content.next.wide = self.pen.style.val().wide && !self.chooser.smoothed.val();
            self.content.next.tall = self.pen.style.val().tall && !self.chooser.smoothed.val();
            self.content.next.right = self.editor.right.val() && !self.chooser.smoothed.val();
            self.content.next.lower = self.editor.lower.val() && !self.chooser.smoothed.val();
            self.content.next.blink = self.pen.style.val().blink;
            self.content.next.underline =
                self.pen.style.val().underline && self.editor.lower.val() == self.pen.style.val().tall;
            self.content.next.grey = self.pen.style.val().grey;
        }

        self.edit.next.cursor = self.editor.cursor.val();
        self.edit.next.write = self.editor.write.val();
        self.edit.next.place = self.editor.place.val();
        self.edit.next.start_move = self.editor.start_move.val();
        self.order.next = self.editor.order.val();
        self.edit.next.replace = self.replacing.q.val();
        self.edit.next.old_glyph = self.ram_glyphs.number.val();
        self.edit.next.new_glyph = self.chooser.number.val();
        self.edit.next.slide = self.slider.dots.val();
        self.busy.next = self.editor.busy.val() || self.ram_glyphs.busy.val();
        self.glyphs_wanted.next = self.ram_glyphs.wants_more.val();
        self.access.next = self.ram_glyphs.access.val();
    }
}
