use crate::font::Glyph;
use crate::parts::{Lookup, Ram, assemble};
use crate::prelude::*;

/// Up to this many glyphs, each part starts at a power of two: that wastes a little memory and saves an adder.
const ALIGNED_GLYPHS: usize = 512;

/// A decoder's use of one of a glyph's five bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct GlyphAccess {
    pub write: Bit,
    /// Takes the read port from the scan, whose dots go dark meanwhile. The byte is in `data` a cycle later.
    pub read: Bit,
    /// The host's glyphs have the first numbers.
    pub glyph: Bits<8>,
    pub part: Bits<3>,
    pub data: Bits<8>,
}

/// The character generator's memory: built-in and user glyphs, by number, as the five bytes in which the T and Y
/// series' hosts send them. `dot` answers `glyph` after one cycle, and `x` and `y` after two.
#[derive(LogicBlock, Settle)]
pub struct GlyphStore {
    pub clock: Signal<In, Clock>,
    pub glyph: Signal<In, Bits<11>>,
    pub x: Signal<In, Bits<3>>,
    pub y: Signal<In, Bits<3>>,
    pub dot: Signal<Out, Bit>,
    pub access: Signal<In, GlyphAccess>,
    pub data: Signal<Out, Bits<8>>,

    /// All first bytes, then all second bytes, and so on.
    memory: Ram<Bits<8>, 13>,
    read_part: Lookup<Bits<13>, 3>,
    access_part: Lookup<Bits<13>, 3>,
    access_address: Signal<Local, Bits<13>>,
    dot_number: DFF<Bits<6>>,
    /// `dot_number`'s place in its byte, delayed to meet the byte.
    place_in_byte: DFF<Bits<3>>,
    borrowed: DFF<Bit>,
}

impl GlyphStore {
    pub fn new(glyphs: &[Glyph]) -> Self {
        let count = glyphs.len();
        let stride = if count <= ALIGNED_GLYPHS { count.next_power_of_two() } else { count };
        let byte = |address: usize| glyphs.get(address % stride).map_or(0, |glyph| glyph.bytes()[address / stride]);
        let starts = || Lookup::new((0..Glyph::BYTES).map(|part| (part * stride).to_bits()));
        assemble! {
            memory: Ram::new((0..Glyph::BYTES * stride).map(|address| byte(address).to_bits())),
            read_part: starts(),
            access_part: starts();
            clock, glyph, x, y, dot, access, data, access_address, dot_number, place_in_byte, borrowed
        }
    }
}

impl Logic for GlyphStore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory, dot_number, place_in_byte, borrowed);
        self.dot_number.d.next =
            (bit_cast::<6, 3>(self.y.val()) << 2) + bit_cast::<6, 3>(self.y.val()) + bit_cast::<6, 3>(self.x.val());
        self.place_in_byte.d.next = self.dot_number.q.val().get_bits::<3>(0);
        self.read_part.index.next = self.dot_number.q.val().get_bits::<3>(3);
        self.access_part.index.next = self.access.val().part;
        self.access_address.next = self.access_part.value.val() + bit_cast::<13, 8>(self.access.val().glyph);

        self.memory.write.next = self.access.val().write;
        self.memory.write_address.next = self.access_address.val();
        self.memory.write_data.next = self.access.val().data;
        self.memory.read_clock.next = self.clock.val();
        if self.access.val().read {
            self.memory.address.next = self.access_address.val();
        } else {
            self.memory.address.next = self.read_part.value.val() + bit_cast::<13, 11>(self.glyph.val());
        }
        self.borrowed.d.next = self.access.val().read;
        self.data.next = self.memory.data.val();
        self.dot.next = !self.borrowed.q.val() && self.memory.data.val().get_bit(self.place_in_byte.q.val().index());
    }
}
