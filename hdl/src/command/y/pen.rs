use super::YOp;
use crate::prelude::*;

/// Everything that decides how the next character is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Style {
    pub national_set: Bits<4>,
    /// The code pages in the datasheet's order.
    pub page: Bits<4>,
    pub flash_font: Bit,
    pub ram_glyphs: Bit,
    pub descenders: Bit,
    pub smooth: Bit,
    pub wide: Bit,
    pub tall: Bit,
    pub blink: Bit,
    pub underline: Bit,
    /// 0 is dark, and 7 the brightest.
    pub grey: Bits<3>,
}

/// Holds the [`Style`].
#[derive(LogicBlock, Settle, Default)]
pub struct Pen {
    pub clock: Signal<In, Clock>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub last_kept: Signal<In, Bits<8>>,
    pub style: Signal<Out, Style>,
    held: DFF<Style>,
}

impl Logic for Pen {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        match self.op.val() {
            YOp::Nothing => {}
            YOp::NationalSet => self.held.d.next.national_set = self.code.val().get_bits::<4>(0),
            YOp::CodePage => {
                self.held.d.next.flash_font = self.code.val().get_bit(7);
                self.held.d.next.page = bit_cast::<4, 3>(self.code.val().get_bits::<3>(0));
                // 10h to 13h follow 00h to 05h.
                if self.code.val().get_bit(4) {
                    self.held.d.next.page = bit_cast::<4, 2>(self.code.val().get_bits::<2>(0)) + 6;
                }
            }
            YOp::UseRamGlyphs => self.held.d.next.ram_glyphs = self.code.val().get_bit(0),
            YOp::Descenders => self.held.d.next.descenders = self.code.val().get_bit(0),
            YOp::Smoothing => self.held.d.next.smooth = self.code.val().get_bit(0),
            YOp::Magnify => {
                self.held.d.next.wide = self.last_kept.val().get_bit(1);
                self.held.d.next.tall = self.code.val().get_bit(1);
            }
            // 41h is off and 42h on.
            YOp::CharacterBlink => self.held.d.next.blink = self.code.val().get_bit(1),
            // 55h is on and 57h off.
            YOp::Underline => self.held.d.next.underline = !self.code.val().get_bit(1),
            YOp::Grey => self.held.d.next.grey = self.last_kept.val().get_bits::<3>(0) - 1,
            _ => {}
        }
        if self.initialise.val() {
            self.held.d.next.national_set = 0.into();
            self.held.d.next.page = 0.into();
            self.held.d.next.flash_font = false;
            self.held.d.next.ram_glyphs = false;
            self.held.d.next.descenders = true;
            self.held.d.next.smooth = false;
            self.held.d.next.wide = false;
            self.held.d.next.tall = false;
            self.held.d.next.blink = false;
            self.held.d.next.underline = false;
            self.held.d.next.grey = 7.into();
        }
        self.style.next = self.held.q.val();
    }
}
