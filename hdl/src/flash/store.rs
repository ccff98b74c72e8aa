use super::link::{FlashCommand, FlashLink};
use super::record::Record;
use super::{FlashPins, FontWalk};
use crate::Design;
use crate::parts::assemble;
use crate::prelude::*;
use crate::screen::GlyphAccess;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum StoreJob {
    Wake,
    Poll,
    Check,
    Copy,
    Blank,
    Idle,
    EnableErase,
    Erase,
    EnableProgram,
    Program,
}

/// Keeps the glyph store's copy of the flash font, and the flash's, in step.
///
/// After `reset` it loads the newest sound record, or zeros, unless the copy is known to be that already. A host's
/// font goes into the glyph store as it arrives, and to the flash after its last byte. With no flash on the pins,
/// every command finishes and no record is sound.
#[derive(LogicBlock, Settle)]
pub struct FontStore {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// Pulse, while not `busy`: `data` is the next byte of a new font.
    pub put: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// Some of a font has been put, but not all.
    pub wants_more: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub access: Signal<Out, GlyphAccess>,
    pub font_byte: Signal<In, Bits<8>>,
    pub miso: Signal<In, Bit>,
    pub pins: Signal<Out, FlashPins>,

    link: FlashLink,
    record: Record,
    walk: FontWalk,
    on_record: Signal<Local, Bit>,
    font_byte_ends: Signal<Local, Bit>,
    flash_busy: Signal<Local, Bit>,
    is_newest: Signal<Local, Bit>,
    job: DFF<StoreJob>,
    /// The glyph store holds what the flash does.
    in_step: DFF<Bit>,
    receiving: DFF<Bit>,
    saving: DFF<Bit>,
    /// This command has had all of its data.
    enough: DFF<Bit>,
    checking_second: DFF<Bit>,
    found: DFF<Bit>,
    /// The bank that may be written, and the sequence number that it will get.
    spare_bank: DFF<Bit>,
    next_number: DFF<Bits<8>>,
    number_read: DFF<Bits<8>>,
}

impl FontStore {
    pub fn new(design: &Design) -> Self {
        assemble! {
            link: FlashLink::new(design);
            clock, reset, put, data, wants_more, busy, access, font_byte, miso, pins, record, walk, on_record,
            font_byte_ends, flash_busy, is_newest, job, in_step, receiving, saving, enough, checking_second, found, spare_bank,
            next_number, number_read
        }
    }
}

impl Logic for FontStore {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, link, record, walk);
        dff_setup!(self, clock, job, in_step, receiving, saving, enough, checking_second, found, spare_bank);
        dff_setup!(self, clock, next_number, number_read);
        self.on_record.next = self.job.q.val() == StoreJob::Check
            || self.job.q.val() == StoreJob::Copy
            || self.job.q.val() == StoreJob::Program;
        self.font_byte_ends.next = self.on_record.val() && self.link.byte_ends.val() && self.record.in_font.val();
        // A status of all ones is a data line with no flash on it.
        self.flash_busy.next = self.link.received.val().get_bit(0) && !self.link.received.val().all();
        self.is_newest.next =
            self.record.sound.val() && (!self.found.q.val() || self.number_read.q.val() == self.next_number.q.val());

        if self.link.byte_ends.val() {
            self.enough.d.next = !self.on_record.val()
                || (self.job.q.val() == StoreJob::Program && self.record.ends_page.val())
                || (self.job.q.val() == StoreJob::Check
                    && self.record.in_signature.val()
                    && self.link.received.val() != self.record.wanted.val());
            if self.record.in_sequence.val() {
                self.number_read.d.next = self.link.received.val();
            }
        }

        if self.link.done.val() {
            self.enough.d.next = false;
            match self.job.q.val() {
                StoreJob::Poll => {
                    if self.flash_busy.val() {
                        self.job.d.next = StoreJob::Poll;
                    } else if self.saving.q.val() && !self.record.complete.val() {
                        self.job.d.next = StoreJob::EnableProgram;
                    } else {
                        // After a save too, so that a failed write cannot cost the bank that is still sound.
                        self.checking_second.d.next = false;
                        self.found.d.next = false;
                        self.spare_bank.d.next = false;
                        self.job.d.next = StoreJob::Check;
                    }
                }
                StoreJob::Check => {
                    if self.is_newest.val() {
                        self.found.d.next = true;
                        self.spare_bank.d.next = !self.checking_second.q.val();
                        self.next_number.d.next = self.number_read.q.val() + 1;
                    }
                    self.checking_second.d.next = true;
                    if !self.checking_second.q.val() {
                        self.job.d.next = StoreJob::Check;
                    } else if self.saving.q.val() {
                        self.job.d.next = StoreJob::Idle;
                    } else if self.found.q.val() || self.is_newest.val() {
                        self.job.d.next = StoreJob::Copy;
                    } else {
                        self.job.d.next = StoreJob::Blank;
                    }
                }
                StoreJob::Copy => {
                    self.in_step.d.next = true;
                    self.job.d.next = StoreJob::Idle;
                }
                StoreJob::EnableErase => self.job.d.next = StoreJob::Erase,
                StoreJob::EnableProgram => self.job.d.next = StoreJob::Program,
                _ => self.job.d.next = StoreJob::Poll,
            }
        }
        if self.job.q.val() == StoreJob::Blank && self.walk.at_last.val() {
            self.in_step.d.next = true;
            self.job.d.next = StoreJob::Idle;
        }
        if self.put.val() {
            self.in_step.d.next = false;
            self.receiving.d.next = !self.walk.at_last.val();
            if self.walk.at_last.val() {
                self.saving.d.next = true;
                self.job.d.next = StoreJob::EnableErase;
            }
        }
        if self.reset.val() {
            self.receiving.d.next = false;
            self.saving.d.next = false;
            self.enough.d.next = false;
            if !self.in_step.q.val() || self.put.val() {
                self.in_step.d.next = false;
                self.job.d.next = StoreJob::Wake;
            }
        }

        match self.job.q.val() {
            StoreJob::Wake => self.link.command.next = FlashCommand::Wake,
            StoreJob::Poll => self.link.command.next = FlashCommand::ReadStatus,
            StoreJob::Check => self.link.command.next = FlashCommand::Read,
            StoreJob::Copy => self.link.command.next = FlashCommand::Read,
            StoreJob::EnableErase => self.link.command.next = FlashCommand::EnableWrite,
            StoreJob::Erase => self.link.command.next = FlashCommand::EraseSector,
            StoreJob::EnableProgram => self.link.command.next = FlashCommand::EnableWrite,
            StoreJob::Program => self.link.command.next = FlashCommand::ProgramPage,
            _ => self.link.command.next = FlashCommand::Nothing,
        }
        match self.job.q.val() {
            StoreJob::Check => self.link.bank.next = self.checking_second.q.val(),
            StoreJob::Copy => self.link.bank.next = !self.spare_bank.q.val(),
            _ => self.link.bank.next = self.spare_bank.q.val(),
        }
        self.link.reset.next = self.reset.val();
        self.link.page.next = self.record.page.val();
        self.link.more.next = !self.enough.q.val()
            && (self.job.q.val() == StoreJob::Poll || (self.on_record.val() && !self.record.complete.val()));
        self.link.send.next = self.record.wanted.val();
        self.link.miso.next = self.miso.val();

        // A record is written across several commands, and stays complete until the last poll has passed.
        self.record.rewind.next = self.reset.val()
            || (self.link.done.val()
                && (self.job.q.val() == StoreJob::Check
                    || self.job.q.val() == StoreJob::Copy
                    || (self.job.q.val() == StoreJob::Poll && self.record.complete.val() && !self.flash_busy.val())));
        self.record.bit_ends.next = self.on_record.val() && self.link.bit_ends.val();
        self.record.data_bit.next = self.link.data_bit.val();
        self.record.byte_ends.next = self.on_record.val() && self.link.byte_ends.val();
        self.record.sequence_number.next = self.next_number.q.val();
        self.record.font_byte.next = self.font_byte.val();

        self.walk.restart.next = self.reset.val();
        self.walk.step.next = self.put.val() || self.font_byte_ends.val() || self.job.q.val() == StoreJob::Blank;
        self.access.next.glyph = self.walk.glyph.val();
        self.access.next.part = self.walk.part.val();
        self.access.next.read = self.job.q.val() == StoreJob::Program;
        self.access.next.write = self.put.val()
            || self.job.q.val() == StoreJob::Blank
            || (self.job.q.val() == StoreJob::Copy && self.font_byte_ends.val());
        match self.job.q.val() {
            StoreJob::Copy => self.access.next.data = self.link.received.val(),
            StoreJob::Blank => self.access.next.data = 0.into(),
            _ => self.access.next.data = self.data.val(),
        }
        self.wants_more.next = self.receiving.q.val();
        self.busy.next = self.job.q.val() != StoreJob::Idle;
        self.pins.next = self.link.pins.val();
    }
}
