use super::blinker::Blinker;
use super::glyph_store::{GlyphAccess, GlyphStore};
use super::u_memory::UMemory;
use super::u_window::UWindow;
use crate::Design;
use crate::command::u::Pointer;
use crate::font::GlyphSet;
use crate::glass::DotRequest;
use crate::parts::{Rom, assemble, constant};
use crate::prelude::*;

/// The settings that change how cells look.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct ULook {
    /// How many cells each line of DD RAM has been turned to the left.
    pub offset: Bits<6>,
    pub cursor_on: Bit,
    pub blink_on: Bit,
}

/// The U series' screen.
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

    window: UWindow,
    memory: UMemory,
    numbers: Rom<Bits<11>, 8>,
    glyphs: GlyphStore,
    blinker: Blinker,
    at_cursor: Signal<Local, Bit>,
    is_user_glyph: Signal<Local, Bit>,
    user_row: Signal<Local, Bits<5>>,
    blink_units: Constant<Bits<8>>,
    no_access: Constant<GlyphAccess>,
}

impl UScreen {
    pub fn new(design: &Design) -> Self {
        let mut set = GlyphSet::reserving(0);
        let numbers = Rom::new((0..=u8::MAX).map(|code| set.number(design.glyph(&design.tables()[0], code)).to_bits()));
        assemble! {
            numbers: numbers,
            glyphs: GlyphStore::new(set.glyphs()),
            blinker: Blinker::new(design, None),
            window: UWindow::new(design.module().row_addresses()),
            blink_units: constant(design.blink().power_on_units),
            no_access: Constant::new(GlyphAccess::default());
            clock, cursor, write, value, clear, erase_glyphs, clearing, look, test, host_clock, host_pointer, host_data,
            request, between_frames, dot, memory, at_cursor, is_user_glyph, user_row
        }
    }
}

impl Logic for UScreen {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, window, memory, numbers, glyphs, blinker);
        self.memory.write.next = self.write.val();
        self.memory.cursor.next = self.cursor.val();
        self.memory.value.next = self.value.val();
        self.memory.clear.next = self.clear.val();
        self.memory.erase_glyphs.next = self.erase_glyphs.val();
        self.clearing.next = self.memory.clearing.val();
        self.memory.host_clock.next = self.host_clock.val();
        self.memory.host_pointer.next = self.host_pointer.val();
        self.host_data.next = self.memory.host_data.val();

        self.blinker.tick.next = true;
        self.blinker.restart.next = !self.look.val().blink_on && !self.test.val();
        self.blinker.first_length.next = self.blink_units.val();
        self.blinker.second_length.next = self.blink_units.val();
        self.blinker.between_frames.next = self.between_frames.val();

        self.window.column.next = self.request.val().column;
        self.window.row.next = self.request.val().row;
        self.window.offset.next = self.look.val().offset;
        self.at_cursor.next = self.window.address.val() == self.cursor.val().address && !self.cursor.val().in_cg;
        self.memory.code_address.next = self.window.address.val();
        self.numbers.address.next = self.memory.code.val();
        self.glyphs.glyph.next = self.numbers.data.val();
        self.glyphs.x.next = self.request.val().x;
        self.glyphs.y.next = self.request.val().y;
        self.glyphs.access.next = self.no_access.val();
        self.is_user_glyph.next = !self.memory.code.val().get_bits::<4>(4).any();
        self.memory.row_address.next =
            (bit_cast::<6, 3>(self.memory.code.val().get_bits::<3>(0)) << 3) | bit_cast::<6, 3>(self.request.val().y);
        self.user_row.next = self.memory.row.val() << self.request.val().x;

        if self.test.val() {
            self.dot.next = self.request.val().y != 7
                && (((self.request.val().x ^ self.request.val().y) & 1) == 1) == self.blinker.second.val();
        } else if self.request.val().y == 7 {
            self.dot.next = (self.is_user_glyph.val() && self.memory.row.val().get_bit(2))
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
