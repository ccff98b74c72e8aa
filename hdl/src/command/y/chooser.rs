use super::pen::Style;
use crate::font::YFont;
use crate::font::tables::NATIONAL_CODES;
use crate::parts::{Rom, assemble, constant};
use crate::prelude::*;

/// Finds the number of the glyph that a code shows under a [`Style`], RAM glyphs aside. Its outputs are sound one
/// cycle after its inputs.
#[derive(LogicBlock, Settle)]
pub struct GlyphChooser {
    pub clock: Signal<In, Clock>,
    pub code: Signal<In, Bits<8>>,
    pub style: Signal<In, Style>,
    /// The smoothed font may be used, if the style asks for it.
    pub may_smooth: Signal<In, Bit>,
    // Which quarter of a smoothed character.
    pub right: Signal<In, Bit>,
    pub lower: Signal<In, Bit>,
    pub number: Signal<Out, Bits<11>>,
    /// The glyph is a quarter of a character, already magnified.
    pub smoothed: Signal<Out, Bit>,

    numbers: Rom<Bits<11>, 11>,
    national_numbers: Rom<Bits<11>, 8>,
    block: Signal<Local, Bits<4>>,
    entry: Signal<Local, Bits<7>>,
    is_national: Signal<Local, Bit>,
    national_index: Signal<Local, Bits<4>>,
    glyph_index: Signal<Local, Bits<8>>,
    national_codes: Vec<Constant<Bits<8>>>,
    descender_codes: Vec<Constant<Bits<8>>>,
    ascii_block: Constant<Bits<4>>,
    smooth_blocks: Constant<Bits<4>>,
}

impl GlyphChooser {
    pub fn new(font: &YFont) -> Self {
        assemble! {
            numbers: Rom::new(font.numbers.iter().map(|number| number.to_bits())),
            national_numbers: Rom::new(font.national_numbers.iter().map(|number| number.to_bits())),
            national_codes: NATIONAL_CODES.map(constant).into(),
            descender_codes: YFont::DESCENDERS.map(constant).into(),
            ascii_block: constant(YFont::ASCII_BLOCK),
            smooth_blocks: constant(YFont::SMOOTH_BLOCKS);
            clock, code, style, may_smooth, right, lower, number, smoothed, block, entry, is_national, national_index,
            glyph_index
        }
    }
}

impl Logic for GlyphChooser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, numbers, national_numbers);
        self.smoothed.next = self.may_smooth.val()
            && self.style.val().smooth
            && self.style.val().wide
            && !self.style.val().national_set.any()
            && !self.style.val().flash_font
            && !self.code.val().get_bit(7);
        if self.code.val().get_bit(7) {
            self.block.next = self.style.val().page;
        } else if self.smoothed.val() {
            self.block.next = self.smooth_blocks.val()
                | (bit_cast::<4, 1>(self.lower.val().into()) << 1)
                | bit_cast::<4, 1>(self.right.val().into());
        } else {
            self.block.next = self.ascii_block.val();
        }
        self.entry.next = self.code.val().get_bits::<7>(0);
        if !self.style.val().descenders {
            for letter in 0..self.descender_codes.len() {
                if self.code.val() == self.descender_codes[letter].val() {
                    self.entry.next = bit_cast::<7, 5>(self.code.val().get_bits::<5>(0));
                }
            }
        }
        self.numbers.address.next = (bit_cast::<11, 4>(self.block.val()) << 7) | bit_cast::<11, 7>(self.entry.val());

        self.is_national.next = false;
        self.national_index.next = 0.into();
        for index in 0..self.national_codes.len() {
            if self.code.val() == self.national_codes[index].val() {
                self.is_national.next = self.style.val().national_set.any();
                self.national_index.next = index.to_bits();
            }
        }
        self.national_numbers.address.next =
            (bit_cast::<8, 4>(self.style.val().national_set) << 4) | bit_cast::<8, 4>(self.national_index.val());

        self.glyph_index.next = self.code.val() - 0x20;
        if self.style.val().flash_font {
            self.number.next = bit_cast::<11, 8>(self.glyph_index.val());
        } else if self.is_national.val() {
            self.number.next = self.national_numbers.data.val();
        } else {
            self.number.next = self.numbers.data.val();
        }
    }
}
