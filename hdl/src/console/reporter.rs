use super::protocol::{MARK, VERSION};
use super::sender::PacketSender;
use crate::parts::{assemble, constant};
use crate::prelude::*;

/// The status word that is half flags. The fields are from bit 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Flags {
    pub taken_high: Bits<8>,
    pub level: Bits<3>,
    pub display_on: Bit,
    pub was_on: Bit,
    pub strobed: Bit,
    pub serial_fault: Bit,
    pub in_reset: Bit,
}

/// The status word that says which packet this is.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Tag {
    block: Bits<3>,
    high_voltage: Bit,
    test_pattern: Bit,
    page: Bits<11>,
}

/// Sends a report for each `ask`, and one more for any number of them during a report. A report is a packet for each
/// of the memory's eight blocks, but that block 1 goes once for each page that the tap records in it.
#[derive(LogicBlock, Settle)]
pub struct Reporter {
    pub clock: Signal<In, Clock>,
    /// One for each bit.
    pub tick: Signal<In, Bit>,
    pub ask: Signal<In, Bit>,
    pub address: Signal<Out, Bits<8>>,
    pub data: Signal<In, Bits<16>>,
    /// The memory is written on this edge, so what is read on it may be anything.
    pub writing: Signal<In, Bit>,
    pub wants_page: Signal<Out, Bit>,
    pub turn_page: Signal<Out, Bit>,
    pub page: Signal<In, Bits<11>>,
    pub page_is_last: Signal<In, Bit>,
    pub page_is_beyond: Signal<In, Bit>,
    pub page_is_full: Signal<In, Bit>,
    pub high_voltage: Signal<In, Bit>,
    pub test_pattern: Signal<In, Bit>,
    pub taken: Signal<In, Bits<16>>,
    pub flags: Signal<In, Flags>,
    pub dropped: Signal<In, Bits<16>>,
    pub tx: Signal<Out, Bit>,

    sender: PacketSender,
    tag: Signal<Local, Tag>,
    asked: DFF<Bit>,
    block: DFF<Bits<3>>,
    wrote: DFF<Bit>,
    signature: Constant<Bits<16>>,
}

impl Default for Reporter {
    fn default() -> Self {
        assemble! {
            signature: constant(u16::from_le_bytes([MARK, VERSION]));
            clock, tick, ask, address, data, writing, wants_page, turn_page, page, page_is_last, page_is_beyond,
            page_is_full, high_voltage, test_pattern, taken, flags, dropped, tx, sender, tag, asked, block, wrote
        }
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sender);
        dff_setup!(self, clock, asked, block, wrote);
        self.wants_page.next = self.block.q.val() == 1;
        self.turn_page.next = self.wants_page.val() && (self.sender.done.val() || self.page_is_beyond.val());
        self.sender.start.next = true;
        if self.wants_page.val() {
            self.sender.start.next = self.page_is_full.val();
        } else if !self.block.q.val().any() {
            self.sender.start.next = self.asked.q.val();
        }
        if (self.turn_page.val() && self.page_is_last.val()) || (self.sender.done.val() && !self.wants_page.val()) {
            self.block.d.next = self.block.q.val() + 1;
        }
        self.asked.d.next =
            self.ask.val() || (self.asked.q.val() && (self.block.q.val().any() || !self.sender.done.val()));

        self.tag.next.block = self.block.q.val();
        self.tag.next.high_voltage = self.high_voltage.val();
        self.tag.next.test_pattern = self.test_pattern.val();
        self.tag.next.page = self.page.val();
        self.address.next =
            (bit_cast::<8, 3>(self.block.q.val()) << 5) | bit_cast::<8, 5>(self.sender.index.val().get_bits::<5>(0));
        if !self.sender.index.val().get_bit(5) {
            self.sender.word.next = self.data.val();
        } else if self.sender.index.val().get_bit(2) {
            self.sender.word.next = self.dropped.val();
        } else if self.sender.index.val().get_bits::<2>(0) == 0 {
            self.sender.word.next = self.signature.val();
        } else if self.sender.index.val().get_bits::<2>(0) == 1 {
            self.sender.word.next = self.tag.val().into();
        } else if self.sender.index.val().get_bits::<2>(0) == 2 {
            self.sender.word.next = self.taken.val();
        } else {
            self.sender.word.next = self.flags.val().into();
        }
        self.wrote.d.next = self.writing.val();
        self.sender.word_unsound.next = self.wrote.q.val();
        self.sender.tick.next = self.tick.val();
        self.tx.next = self.sender.mark.val();
    }
}
