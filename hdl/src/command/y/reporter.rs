use super::{Kept, YOp};
use crate::Design;
use crate::flash::FontWalk;
use crate::parts::{Rom, assemble, constant};
use crate::prelude::*;
use crate::screen::GlyphAccess;

const REPLY_HEADER: [u8; 3] = [0x28, 0x65, 0x40];
const PRODUCT_TYPE_LENGTH: usize = 11;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Piece {
    Literal,
    /// `value` is how far to shift the sum down.
    SumByte,
    SumDigit,
    /// `value` is which of the glyph's bytes.
    GlyphByte,
}

/// One byte of a message.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct MessageWord {
    value: Bits<8>,
    piece: Piece,
    is_last: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Telling {
    Idle,
    SumFetch,
    SumAdd,
    Fetch,
    Look,
    Compose,
    Send,
    Finish,
}

/// Answers the two status commands: by serial reply, or by printing from the home position. It borrows the glyph
/// store's read port for the flash font, which only happens in modes whose screen has been cleared.
#[derive(LogicBlock, Settle)]
pub struct Reporter {
    pub clock: Signal<In, Clock>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub kept: Signal<In, Kept>,
    pub busy: Signal<Out, Bit>,
    pub access: Signal<Out, GlyphAccess>,
    pub font_byte: Signal<In, Bits<8>>,
    pub data: Signal<Out, Bits<8>>,
    pub reply_valid: Signal<Out, Bit>,
    pub reply_ready: Signal<In, Bit>,
    /// `data` stands in for the host's byte.
    pub showing: Signal<Out, Bit>,
    /// Pulse: print `data`.
    pub print: Signal<Out, Bit>,
    pub printing: Signal<In, Bit>,

    messages: Rom<MessageWord, 6>,
    walk: FontWalk,
    start: Signal<Local, Bits<17>>,
    length: Signal<Local, Bits<17>>,
    shifted_sum: Signal<Local, Bits<20>>,
    digit: Signal<Local, Bits<8>>,
    stage: DFF<Telling>,
    position: DFF<Bits<6>>,
    on_screen: DFF<Bit>,
    /// The walk's address less the start of the checksum's range; negative before it.
    offset: DFF<Bits<17>>,
    in_range: DFF<Bit>,
    /// 1,120 bytes cannot add up to more.
    sum: DFF<Bits<20>>,
    composed: DFF<Bits<8>>,
    /// Where each message begins, in the order of `messages`.
    starts: Vec<Constant<Bits<6>>>,
}

impl Reporter {
    pub fn new(design: &Design) -> Self {
        let mut words = Vec::new();
        let mut starts = Vec::new();
        for message in messages(design) {
            starts.push(constant(words.len()));
            let word = |(index, &(piece, value)): (usize, &(Piece, u8))| MessageWord {
                value: value.to_bits(),
                piece,
                is_last: index + 1 == message.len(),
            };
            words.extend(message.iter().enumerate().map(word));
        }
        assemble! {
            messages: Rom::in_logic(words),
            starts: starts;
            clock, initialise, op, code, kept, busy, access, font_byte, data, reply_valid, reply_ready, showing, print,
            printing, walk, start, length, shifted_sum, digit, stage, position, on_screen, offset, in_range, sum,
            composed
        }
    }
}

/// The replies for version, product type, glyph and checksum; then the version and checksum as text.
fn messages(design: &Design) -> [Vec<(Piece, u8)>; 6] {
    let literal = |bytes: &[u8]| bytes.iter().map(|&byte| (Piece::Literal, byte)).collect::<Vec<_>>();
    let reply = |data: Vec<_>| [literal(&REPLY_HEADER), data].concat();
    let product_type = format!("{:1$.1$}", design.module().part_number, PRODUCT_TYPE_LENGTH);
    let version = literal(design.settings().version().as_bytes());
    [
        reply(version.clone()),
        reply(literal(product_type.as_bytes())),
        reply((0..5).map(|part| (Piece::GlyphByte, part)).collect()),
        reply((0..4).map(|byte| (Piece::SumByte, byte * 8)).collect()),
        version,
        (0..8).rev().map(|digit| (Piece::SumDigit, digit * 4)).collect(),
    ]
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, messages, walk);
        dff_setup!(self, clock, stage, position, on_screen, offset, in_range, sum, composed);
        self.messages.address.next = self.position.q.val();
        self.start.next =
            (bit_cast::<17, 8>(self.kept.val().second_last) << 8) | bit_cast::<17, 8>(self.kept.val().third_last);
        self.length.next = (bit_cast::<17, 8>(self.code.val()) << 8) | bit_cast::<17, 8>(self.kept.val().last);
        self.in_range.d.next = self.on_screen.q.val() || self.offset.q.val() < self.length.val();
        self.shifted_sum.next = self.sum.q.val() >> (bit_cast::<5, 8>(self.messages.data.val().value) & 0x1C);
        self.digit.next = bit_cast::<8, 4>(self.shifted_sum.val().get_bits::<4>(0));

        match self.stage.q.val() {
            Telling::Idle => {
                self.sum.d.next = 0.into();
                self.offset.d.next = !self.start.val() + 1;
                self.on_screen.d.next = self.op.val() == YOp::ShowVersion || self.op.val() == YOp::ShowSum;
            }
            Telling::SumFetch => self.stage.d.next = Telling::SumAdd,
            Telling::SumAdd => {
                self.offset.d.next = self.offset.q.val() + 1;
                if self.in_range.q.val() {
                    self.sum.d.next = self.sum.q.val() + bit_cast::<20, 8>(self.font_byte.val());
                }
                self.stage.d.next = Telling::SumFetch;
                if self.walk.at_last.val() {
                    self.stage.d.next = Telling::Fetch;
                }
            }
            Telling::Fetch => self.stage.d.next = Telling::Look,
            Telling::Look => self.stage.d.next = Telling::Compose,
            Telling::Compose => {
                self.stage.d.next = Telling::Send;
                match self.messages.data.val().piece {
                    Piece::Literal => self.composed.d.next = self.messages.data.val().value,
                    Piece::SumByte => self.composed.d.next = self.shifted_sum.val().get_bits::<8>(0),
                    Piece::GlyphByte => self.composed.d.next = self.font_byte.val(),
                    _ => {
                        self.composed.d.next = self.digit.val() | 0x30;
                        if self.digit.val() > 9 {
                            self.composed.d.next = self.digit.val() + 0x37;
                        }
                    }
                }
            }
            Telling::Send => {
                if self.on_screen.q.val() || self.reply_ready.val() {
                    self.stage.d.next = Telling::Finish;
                }
            }
            _ => {
                if !self.printing.val() && self.messages.data.val().is_last {
                    self.stage.d.next = Telling::Idle;
                } else if !self.printing.val() {
                    self.position.d.next = self.position.q.val() + 1;
                    self.stage.d.next = Telling::Fetch;
                }
            }
        }
        match self.op.val() {
            YOp::Nothing => {}
            YOp::ReplyVersion => self.position.d.next = self.starts[0].val(),
            YOp::ReplyType => self.position.d.next = self.starts[1].val(),
            YOp::ReplyGlyph => self.position.d.next = self.starts[2].val(),
            YOp::ReplySum => self.position.d.next = self.starts[3].val(),
            YOp::ShowVersion => self.position.d.next = self.starts[4].val(),
            YOp::ShowSum => self.position.d.next = self.starts[5].val(),
            _ => {}
        }
        if self.op.val() == YOp::ReplySum || self.op.val() == YOp::ShowSum {
            self.stage.d.next = Telling::SumFetch;
        } else if self.op.val() == YOp::ReplyVersion
            || self.op.val() == YOp::ReplyType
            || self.op.val() == YOp::ReplyGlyph
            || self.op.val() == YOp::ShowVersion
        {
            self.stage.d.next = Telling::Fetch;
        }
        if self.initialise.val() {
            self.stage.d.next = Telling::Idle;
        }

        self.walk.restart.next = self.stage.q.val() == Telling::Idle;
        self.walk.step.next = self.stage.q.val() == Telling::SumAdd;
        self.access.next.write = false;
        self.access.next.data = 0.into();
        if self.stage.q.val() == Telling::SumFetch {
            self.access.next.read = true;
            self.access.next.glyph = self.walk.glyph.val();
            self.access.next.part = self.walk.part.val();
        } else {
            self.access.next.read =
                self.stage.q.val() == Telling::Look && self.messages.data.val().piece == Piece::GlyphByte;
            self.access.next.glyph = self.code.val() - 0x20;
            self.access.next.part = bit_cast::<3, 8>(self.messages.data.val().value);
        }
        self.busy.next = self.stage.q.val() != Telling::Idle;
        self.data.next = self.composed.q.val();
        self.reply_valid.next = self.stage.q.val() == Telling::Send && !self.on_screen.q.val();
        self.showing.next = self.busy.val() && self.on_screen.q.val();
        self.print.next = self.stage.q.val() == Telling::Send && self.on_screen.q.val();
    }
}
