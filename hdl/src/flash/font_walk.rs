use super::FONT_GLYPHS;
use crate::font::Glyph;
use crate::parts::{Counter, assemble};
use crate::prelude::*;

/// Steps through the flash font's bytes in the glyph store, in the order in which a host sends them, and round again.
#[derive(LogicBlock, Settle)]
pub struct FontWalk {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub glyph: Signal<Out, Bits<8>>,
    pub part: Signal<Out, Bits<3>>,
    pub at_last: Signal<Out, Bit>,
    glyphs: Counter<8>,
    parts: Counter<3>,
}

impl Default for FontWalk {
    fn default() -> Self {
        assemble! {
            glyphs: Counter::new(FONT_GLYPHS as u64),
            parts: Counter::new(Glyph::BYTES as u64);
            clock, step, restart, glyph, part, at_last
        }
    }
}

impl Logic for FontWalk {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, glyphs, parts);
        self.parts.restart.next = self.restart.val();
        self.parts.step.next = self.step.val();
        self.glyphs.restart.next = self.restart.val();
        self.glyphs.step.next = self.step.val() && self.parts.at_last.val();
        self.glyph.next = self.glyphs.count.val();
        self.part.next = self.parts.count.val();
        self.at_last.next = self.glyphs.at_last.val() && self.parts.at_last.val();
    }
}
