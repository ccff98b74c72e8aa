use super::glyph_store::GlyphAccess;
use crate::font::Glyph;
use crate::parts::{Counter, Ram, assemble, constant};
use crate::prelude::*;

/// Where a definition waits until it is whole: its five bytes, and its code.
const PATTERN_NOTE: u64 = 0x10;
const CODE_NOTE: u64 = 0x18;

/// At most one of these, for one cycle, while `busy` is low.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct GlyphCommand {
    /// `code` is the code to define.
    pub choose: Bit,
    /// `code` is the next byte of its pattern.
    pub pattern: Bit,
    pub forget_all: Bit,
}

/// Whether a code has a user glyph, and which glyph number holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Slot {
    pub number: Bits<4>,
    pub defined: Bit,
}

/// A code beside its [`Slot`]. The RAM's word has room for both, which spares the scan a register to delay the code.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Entry {
    pub code: Bits<8>,
    pub number: Bits<4>,
    pub defined: Bit,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum SlotWork {
    Idle,
    Evict,
    Fetch,
    Copy,
    Claim,
    FindOwner,
    Forget,
}

/// Keeps the T series' user glyphs. A definition takes effect whole, at its fifth byte. A new code takes the oldest
/// slot; a code that has a slot keeps it, and its age.
#[derive(LogicBlock, Settle)]
pub struct TUserGlyphs {
    pub clock: Signal<In, Clock>,
    pub command: Signal<In, GlyphCommand>,
    pub code: Signal<In, Bits<8>>,
    /// `code` had a user glyph, a cycle ago.
    pub defined: Signal<Out, Bit>,
    /// A definition has begun and needs more bytes.
    pub wants_pattern: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub access: Signal<Out, GlyphAccess>,
    pub scan_code: Signal<In, Bits<8>>,
    /// That of `scan_code`, a cycle later.
    pub scan_entry: Signal<Out, Entry>,

    slots: Ram<Slot, 8>,
    entries: Ram<Entry, 8>,
    /// Each slot's code, from address 0, and then the definition that is arriving.
    notes: Ram<Bits<8>, 5>,
    oldest: Counter<4>,
    part: Counter<3>,
    change: Signal<Local, Bit>,
    changed_slot: Signal<Local, Slot>,
    work: DFF<SlotWork>,
    collecting: DFF<Bit>,
    /// `defined` says whether the chosen code had this slot already.
    chosen: DFF<Slot>,
    all_used: DFF<Bit>,
    pattern_note: Constant<Bits<5>>,
    code_note: Constant<Bits<5>>,
}

impl TUserGlyphs {
    pub fn new(capacity: usize) -> Self {
        assemble! {
            entries: Ram::new((0..=u8::MAX).map(|code| Entry { code: code.to_bits(), ..Entry::default() })),
            oldest: Counter::new(capacity as u64),
            part: Counter::new(Glyph::BYTES as u64),
            pattern_note: constant(PATTERN_NOTE),
            code_note: constant(CODE_NOTE);
            clock, command, code, defined, wants_pattern, busy, access, scan_code, scan_entry, slots, notes,
            change, changed_slot, work, collecting, chosen, all_used
        }
    }
}

impl Logic for TUserGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, slots, entries, notes, oldest, part);
        dff_setup!(self, clock, work, collecting, chosen, all_used);
        match self.work.q.val() {
            SlotWork::Idle => {
                if self.command.val().choose {
                    self.collecting.d.next = true;
                    self.chosen.d.next = self.slots.data.val();
                    if !self.slots.data.val().defined {
                        self.chosen.d.next.number = self.oldest.count.val();
                    }
                }
                if self.command.val().pattern && self.part.at_last.val() {
                    self.collecting.d.next = false;
                    self.work.d.next = SlotWork::Evict;
                }
                if self.command.val().forget_all {
                    self.collecting.d.next = false;
                    self.all_used.d.next = false;
                    self.work.d.next = SlotWork::FindOwner;
                }
            }
            SlotWork::Evict => self.work.d.next = SlotWork::Fetch,
            SlotWork::Fetch => self.work.d.next = SlotWork::Copy,
            SlotWork::Copy => {
                self.work.d.next = SlotWork::Fetch;
                if self.part.at_last.val() {
                    self.work.d.next = SlotWork::Claim;
                }
            }
            SlotWork::Claim => {
                self.work.d.next = SlotWork::Idle;
                if !self.chosen.q.val().defined && self.oldest.at_last.val() {
                    self.all_used.d.next = true;
                }
            }
            SlotWork::FindOwner => self.work.d.next = SlotWork::Forget,
            _ => {
                self.work.d.next = SlotWork::FindOwner;
                if self.oldest.at_last.val() {
                    self.work.d.next = SlotWork::Idle;
                }
            }
        }

        self.oldest.restart.next = self.command.val().forget_all;
        self.oldest.step.next = self.work.q.val() == SlotWork::Forget
            || (self.work.q.val() == SlotWork::Claim && !self.chosen.q.val().defined);
        self.part.restart.next = self.command.val().choose;
        self.part.step.next = self.command.val().pattern || self.work.q.val() == SlotWork::Copy;

        // Each state reads what the next needs: a byte for Copy, the chosen code for Claim, or else a slot's owner.
        self.notes.read_clock.next = self.clock.val();
        match self.work.q.val() {
            SlotWork::Fetch => {
                self.notes.address.next = self.pattern_note.val() | bit_cast::<5, 3>(self.part.count.val());
            }
            SlotWork::Copy => self.notes.address.next = self.code_note.val(),
            _ => self.notes.address.next = bit_cast::<5, 4>(self.oldest.count.val()),
        }
        self.notes.write.next =
            self.command.val().choose || self.command.val().pattern || self.work.q.val() == SlotWork::Claim;
        self.notes.write_data.next = self.code.val();
        if self.work.q.val() == SlotWork::Claim {
            self.notes.write_address.next = bit_cast::<5, 4>(self.chosen.q.val().number);
            self.notes.write_data.next = self.notes.data.val();
        } else if self.collecting.q.val() {
            self.notes.write_address.next = self.pattern_note.val() | bit_cast::<5, 3>(self.part.count.val());
        } else {
            self.notes.write_address.next = self.code_note.val();
        }

        self.access.next.read = false;
        self.access.next.write = self.work.q.val() == SlotWork::Copy;
        self.access.next.glyph = bit_cast::<8, 4>(self.chosen.q.val().number);
        self.access.next.part = self.part.count.val();
        self.access.next.data = self.notes.data.val();

        self.change.next = self.work.q.val() == SlotWork::Claim
            || self.work.q.val() == SlotWork::Forget
            || (self.work.q.val() == SlotWork::Evict && self.all_used.q.val() && !self.chosen.q.val().defined);
        self.changed_slot.next.number = self.chosen.q.val().number;
        self.changed_slot.next.defined = self.work.q.val() == SlotWork::Claim;
        self.slots.write.next = self.change.val();
        self.slots.write_address.next = self.notes.data.val();
        self.slots.write_data.next = self.changed_slot.val();
        self.slots.read_clock.next = self.clock.val();
        self.slots.address.next = self.code.val();
        self.entries.write.next = self.change.val();
        self.entries.write_address.next = self.notes.data.val();
        self.entries.write_data.next.code = self.notes.data.val();
        self.entries.write_data.next.number = self.changed_slot.val().number;
        self.entries.write_data.next.defined = self.changed_slot.val().defined;
        self.entries.read_clock.next = self.clock.val();
        self.entries.address.next = self.scan_code.val();

        self.scan_entry.next = self.entries.data.val();
        self.defined.next = self.slots.data.val().defined;
        self.wants_pattern.next = self.collecting.q.val();
        self.busy.next = self.work.q.val() != SlotWork::Idle;
    }
}
