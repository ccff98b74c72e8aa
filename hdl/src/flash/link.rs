use relight_constraints::Time;

use super::spi::SpiByte;
use crate::Design;
use crate::parts::{Counter, assemble, constant};
use crate::prelude::*;

/// The pause after every command. It is what a flash needs after waking, with some to spare.
const PAUSE: Time = Time::us(35);

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct FlashPins {
    pub cs_n: Bit,
    pub sck: Bit,
    pub mosi: Bit,
}

/// The only commands that the gateware can give.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum FlashCommand {
    Nothing,
    Wake,
    ReadStatus,
    EnableWrite,
    Read,
    EraseSector,
    ProgramPage,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum LinkStage {
    Pause,
    Idle,
    Next,
    Shift,
    // A cycle for the caller to fetch `send`.
    Fetch,
}

/// Runs `command`, which must stand until `done`: its opcode, any address, then data bytes for as long as `more`.
///
/// An address is the font's own with `bank` and `page` in fixed bits, and a page program cannot leave its page, so
/// no input can reach outside the two banks. `reset` ends a command at once; a flash ignores one that is cut short
/// before its data.
#[derive(LogicBlock, Settle)]
pub struct FlashLink {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub command: Signal<In, FlashCommand>,
    pub bank: Signal<In, Bit>,
    pub page: Signal<In, Bits<3>>,
    pub more: Signal<In, Bit>,
    pub send: Signal<In, Bits<8>>,
    pub miso: Signal<In, Bit>,
    pub pins: Signal<Out, FlashPins>,
    /// Pulse: `data_bit` is a bit of data, in whichever direction it flows.
    pub bit_ends: Signal<Out, Bit>,
    pub data_bit: Signal<Out, Bit>,
    /// Pulse: a data byte has been exchanged. `received` stands until the next byte.
    pub byte_ends: Signal<Out, Bit>,
    pub received: Signal<Out, Bits<8>>,
    pub done: Signal<Out, Bit>,

    spi: SpiByte,
    pause: Counter<12>,
    in_data: Signal<Local, Bit>,
    outgoing: Signal<Local, Bits<8>>,
    stage: DFF<LinkStage>,
    /// Opcode and address bytes sent.
    header: DFF<Bits<3>>,
    selected: DFF<Bit>,
    address_high: Constant<Bits<8>>,
    address_middle: Constant<Bits<8>>,
}

impl FlashLink {
    pub fn new(design: &Design) -> Self {
        let [_, high, middle, _] = design.flash_address().to_be_bytes();
        assemble! {
            spi: SpiByte::new(design.clock()),
            pause: Counter::new(design.clock().cycles_at_least(PAUSE)),
            address_high: constant(high),
            address_middle: constant(middle);
            clock, reset, command, bank, page, more, send, miso, pins, bit_ends, data_bit, byte_ends, received, done,
            in_data, outgoing, stage, header, selected
        }
    }
}

impl Logic for FlashLink {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, spi, pause);
        dff_setup!(self, clock, stage, header, selected);
        self.in_data.next = self.header.q.val().get_bit(2)
            || (self.header.q.val().any()
                && self.command.val() != FlashCommand::Read
                && self.command.val() != FlashCommand::EraseSector
                && self.command.val() != FlashCommand::ProgramPage);
        if self.in_data.val() {
            self.outgoing.next = self.send.val();
        } else if self.header.q.val() == 0 {
            match self.command.val() {
                FlashCommand::Wake => self.outgoing.next = 0xAB.into(),
                FlashCommand::EnableWrite => self.outgoing.next = 0x06.into(),
                FlashCommand::Read => self.outgoing.next = 0x03.into(),
                FlashCommand::EraseSector => self.outgoing.next = 0x20.into(),
                FlashCommand::ProgramPage => self.outgoing.next = 0x02.into(),
                _ => self.outgoing.next = 0x05.into(),
            }
        } else if self.header.q.val() == 1 {
            self.outgoing.next = self.address_high.val();
        } else if self.header.q.val() == 2 {
            self.outgoing.next = self.address_middle.val()
                | (bit_cast::<8, 1>(self.bank.val().into()) << 4)
                | bit_cast::<8, 3>(self.page.val());
        } else {
            self.outgoing.next = 0.into();
        }

        match self.stage.q.val() {
            LinkStage::Pause => {
                if self.pause.at_last.val() {
                    self.header.d.next = 0.into();
                    self.stage.d.next = LinkStage::Idle;
                }
            }
            LinkStage::Idle => {
                if self.command.val() != FlashCommand::Nothing {
                    self.selected.d.next = true;
                    self.stage.d.next = LinkStage::Next;
                }
            }
            LinkStage::Next => {
                self.stage.d.next = LinkStage::Shift;
                if self.in_data.val() && !self.more.val() {
                    self.selected.d.next = false;
                    self.stage.d.next = LinkStage::Pause;
                }
            }
            LinkStage::Shift => {
                if !self.spi.busy.val() {
                    self.stage.d.next = LinkStage::Fetch;
                    if !self.in_data.val() {
                        self.header.d.next = self.header.q.val() + 1;
                    }
                }
            }
            _ => self.stage.d.next = LinkStage::Next,
        }
        if self.reset.val() {
            self.selected.d.next = false;
            self.header.d.next = 0.into();
            self.stage.d.next = LinkStage::Pause;
        }

        self.pause.restart.next = self.stage.q.val() != LinkStage::Pause || self.reset.val();
        self.pause.step.next = true;
        self.spi.abort.next = self.reset.val();
        self.spi.start.next = self.stage.q.val() == LinkStage::Next && (!self.in_data.val() || self.more.val());
        self.spi.send.next = self.outgoing.val();
        self.spi.miso.next = self.miso.val();

        self.pins.next.cs_n = !self.selected.q.val();
        self.pins.next.sck = self.spi.sck.val();
        self.pins.next.mosi = self.spi.mosi.val();
        self.bit_ends.next = self.in_data.val() && self.spi.bit_ends.val();
        if self.command.val() == FlashCommand::ProgramPage {
            self.data_bit.next = self.spi.mosi.val();
        } else {
            self.data_bit.next = self.miso.val();
        }
        self.byte_ends.next = self.in_data.val() && self.stage.q.val() == LinkStage::Shift && !self.spi.busy.val();
        self.received.next = self.spi.received.val();
        // The pause after a reset has sent nothing, and ends no command.
        self.done.next = self.pause.at_last.val() && self.header.q.val().any();
    }
}
