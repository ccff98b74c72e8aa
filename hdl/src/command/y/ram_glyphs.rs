use super::YOp;
use crate::font::{Glyph, YFont};
use crate::parts::{Counter, Ram, assemble, constant};
use crate::prelude::*;
use crate::screen::GlyphAccess;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Owner {
    code: Bits<8>,
    used: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum SlotJob {
    Idle,
    Print,
    Define,
    Delete,
    Forget,
}

/// Keeps the sixteen RAM glyphs: which code has which slot, found by a search. A seventeenth is read and dropped.
#[derive(LogicBlock, Settle)]
pub struct RamGlyphs {
    pub clock: Signal<In, Clock>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub enabled: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// The character being printed is the RAM glyph with this `number`.
    pub found: Signal<Out, Bit>,
    pub number: Signal<Out, Bits<8>>,
    /// Pulse: glyph `number` has been deleted, so its cells must change.
    pub deleted: Signal<Out, Bit>,
    /// The Define command has glyphs still to come.
    pub wants_more: Signal<Out, Bit>,
    pub access: Signal<Out, GlyphAccess>,

    owners: Ram<Owner, 4>,
    /// Two past the last slot: one cycle to see its owner, and one to act.
    search: Counter<5>,
    part: Counter<3>,
    key: Signal<Local, Bits<8>>,
    job: DFF<SlotJob>,
    /// The slot whose owner has just been read, if `looking`.
    looked_at: DFF<Bits<4>>,
    looking: DFF<Bit>,
    slot: DFF<Bits<4>>,
    /// `slot` belongs to the key, or else is free.
    owned: DFF<Bit>,
    free: DFF<Bit>,
    next_code: DFF<Bits<8>>,
    last_code: DFF<Bits<8>>,
    more: DFF<Bit>,
    first_number: Constant<Bits<8>>,
}

impl Default for RamGlyphs {
    fn default() -> Self {
        assemble! {
            search: Counter::new(YFont::RAM_GLYPHS as u64 + 2),
            part: Counter::new(Glyph::BYTES as u64),
            first_number: constant(YFont::FIRST_RAM_GLYPH);
            clock, initialise, op, code, enabled, busy, found, number, deleted, wants_more, access, owners, key, job,
            looked_at, looking, slot, owned, free, next_code, last_code, more
        }
    }
}

impl Logic for RamGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, owners, search, part);
        dff_setup!(self, clock, job, looked_at, looking, slot, owned, free, next_code, last_code, more);
        self.busy.next = self.job.q.val() != SlotJob::Idle;
        if self.job.q.val() == SlotJob::Define {
            self.key.next = self.next_code.q.val();
        } else {
            self.key.next = self.code.val();
        }

        self.search.restart.next = self.initialise.val();
        self.search.step.next = self.busy.val();
        self.owners.read_clock.next = self.clock.val();
        self.owners.address.next = self.search.count.val().get_bits::<4>(0);
        self.looked_at.d.next = self.search.count.val().get_bits::<4>(0);
        self.looking.d.next = self.busy.val() && !self.search.count.val().get_bit(4);
        if self.looking.q.val() && !self.owned.q.val() {
            if !self.owners.data.val().used {
                self.slot.d.next = self.looked_at.q.val();
                self.free.d.next = true;
            } else if self.owners.data.val().code == self.key.val() {
                self.slot.d.next = self.looked_at.q.val();
                self.owned.d.next = true;
            }
        }
        if self.search.at_last.val() {
            self.job.d.next = SlotJob::Idle;
        }
        self.deleted.next = self.search.at_last.val() && self.job.q.val() == SlotJob::Delete && self.owned.q.val();

        self.owners.write_data.next.code = self.next_code.q.val();
        self.owners.write_data.next.used = self.job.q.val() == SlotJob::Define;
        if self.job.q.val() == SlotJob::Forget {
            self.owners.write.next = true;
            self.owners.write_address.next = self.search.count.val().get_bits::<4>(0);
        } else {
            self.owners.write.next = self.deleted.val()
                || (self.search.at_last.val()
                    && self.job.q.val() == SlotJob::Define
                    && (self.owned.q.val() || self.free.q.val()));
            self.owners.write_address.next = self.slot.q.val();
        }

        if self.op.val() == YOp::Print || self.op.val() == YOp::GlyphBegin || self.op.val() == YOp::DeleteGlyph {
            self.owned.d.next = false;
            self.free.d.next = false;
        }
        match self.op.val() {
            YOp::Nothing => {}
            YOp::Print => {
                if self.enabled.val() {
                    self.job.d.next = SlotJob::Print;
                }
            }
            YOp::DeleteGlyph => self.job.d.next = SlotJob::Delete,
            YOp::DefineFrom => self.next_code.d.next = self.code.val(),
            YOp::DefineTo => {
                self.last_code.d.next = self.code.val();
                self.more.d.next = self.code.val() >= self.next_code.q.val();
            }
            YOp::GlyphBegin => self.job.d.next = SlotJob::Define,
            YOp::GlyphEnd => {
                self.next_code.d.next = self.next_code.q.val() + 1;
                self.more.d.next = self.next_code.q.val() != self.last_code.q.val();
            }
            _ => {}
        }
        if self.initialise.val() {
            self.job.d.next = SlotJob::Forget;
        }

        self.part.restart.next = self.op.val() == YOp::GlyphBegin;
        self.part.step.next = self.op.val() == YOp::GlyphPart;
        self.number.next = self.first_number.val() | bit_cast::<8, 4>(self.slot.q.val());
        self.access.next.read = false;
        self.access.next.write = (self.op.val() == YOp::GlyphPart || self.op.val() == YOp::GlyphEnd)
            && (self.owned.q.val() || self.free.q.val());
        self.access.next.glyph = self.number.val();
        self.access.next.part = self.part.count.val();
        self.access.next.data = self.code.val();
        self.found.next = self.owned.q.val();
        self.wants_more.next = self.more.q.val();
    }
}
