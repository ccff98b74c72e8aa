use super::glyph_store::GlyphAccess;
use crate::font::Glyph;
use crate::parts::{Counter, Ram, assemble};
use crate::prelude::*;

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
    /// The slot of `scan_code`, a cycle later.
    pub scan_slot: Signal<Out, Slot>,

    slots: Ram<Slot, 8>,
    scan_slots: Ram<Slot, 8>,
    owners: Ram<Bits<8>, 4>,
    staging: Ram<Bits<8>, 3>,
    oldest: Counter<4>,
    part: Counter<3>,
    change: Signal<Local, Bit>,
    changed_code: Signal<Local, Bits<8>>,
    changed_slot: Signal<Local, Slot>,
    work: DFF<SlotWork>,
    collecting: DFF<Bit>,
    chosen_code: DFF<Bits<8>>,
    /// `defined` says whether the chosen code had this slot already.
    chosen: DFF<Slot>,
    all_used: DFF<Bit>,
}

impl TUserGlyphs {
    pub fn new(capacity: usize) -> Self {
        assemble! {
            oldest: Counter::new(capacity as u64),
            part: Counter::new(Glyph::BYTES as u64);
            clock, command, code, defined, wants_pattern, busy, access, scan_code, scan_slot, slots, scan_slots, owners,
            staging, change, changed_code, changed_slot, work, collecting, chosen_code, chosen, all_used
        }
    }
}

impl Logic for TUserGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, slots, scan_slots, owners, staging, oldest, part);
        dff_setup!(self, clock, work, collecting, chosen_code, chosen, all_used);
        match self.work.q.val() {
            SlotWork::Idle => {
                if self.command.val().choose {
                    self.collecting.d.next = true;
                    self.chosen_code.d.next = self.code.val();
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
        self.owners.read_clock.next = self.clock.val();
        self.owners.address.next = self.oldest.count.val();
        self.owners.write.next = self.work.q.val() == SlotWork::Claim;
        self.owners.write_address.next = self.chosen.q.val().number;
        self.owners.write_data.next = self.chosen_code.q.val();

        self.part.restart.next = self.command.val().choose;
        self.part.step.next = self.command.val().pattern || self.work.q.val() == SlotWork::Copy;
        self.staging.read_clock.next = self.clock.val();
        self.staging.address.next = self.part.count.val();
        self.staging.write.next = self.command.val().pattern;
        self.staging.write_address.next = self.part.count.val();
        self.staging.write_data.next = self.code.val();
        self.access.next.read = false;
        self.access.next.write = self.work.q.val() == SlotWork::Copy;
        self.access.next.glyph = bit_cast::<8, 4>(self.chosen.q.val().number);
        self.access.next.part = self.part.count.val();
        self.access.next.data = self.staging.data.val();

        self.change.next = self.work.q.val() == SlotWork::Claim
            || self.work.q.val() == SlotWork::Forget
            || (self.work.q.val() == SlotWork::Evict && self.all_used.q.val() && !self.chosen.q.val().defined);
        self.changed_slot.next.number = self.chosen.q.val().number;
        self.changed_slot.next.defined = self.work.q.val() == SlotWork::Claim;
        if self.work.q.val() == SlotWork::Claim {
            self.changed_code.next = self.chosen_code.q.val();
        } else {
            self.changed_code.next = self.owners.data.val();
        }
        self.slots.write.next = self.change.val();
        self.slots.write_address.next = self.changed_code.val();
        self.slots.write_data.next = self.changed_slot.val();
        self.slots.read_clock.next = self.clock.val();
        self.slots.address.next = self.code.val();
        self.scan_slots.write.next = self.change.val();
        self.scan_slots.write_address.next = self.changed_code.val();
        self.scan_slots.write_data.next = self.changed_slot.val();
        self.scan_slots.read_clock.next = self.clock.val();
        self.scan_slots.address.next = self.scan_code.val();

        self.scan_slot.next = self.scan_slots.data.val();
        self.defined.next = self.slots.data.val().defined;
        self.wants_pattern.next = self.collecting.q.val();
        self.busy.next = self.work.q.val() != SlotWork::Idle;
    }
}
