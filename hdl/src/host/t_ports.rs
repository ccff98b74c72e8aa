use super::baud_clock::BaudClock;
use super::uart_receiver::UartReceiver;
use super::write_port::WritePort;
use crate::Design;
use crate::parts::{Synchronizer, assemble};
use crate::prelude::*;

/// The T series' two ports, both live, as one stream. A serial byte goes first, since its sender cannot be held up.
#[derive(LogicBlock, Settle)]
pub struct TPorts {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub bus: Signal<In, Bits<8>>,
    pub wr_n: Signal<In, Bit>,
    pub cs_n: Signal<In, Bit>,
    pub sin: Signal<In, Bit>,
    /// Bits 0 to 2 pick the rate, bit 3 is open for even parity, and bit 4 is open for any parity.
    pub jumpers: Signal<In, Bits<6>>,
    pub core_busy: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    pub sin_low: Signal<Out, Bit>,
    /// Pulse: a serial byte has a framing or parity error.
    pub serial_fault: Signal<Out, Bit>,
    /// The parallel port holds a byte.
    pub on_offer: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,

    parallel: WritePort,
    line: Synchronizer,
    baud: BaudClock,
    serial: UartReceiver,
}

impl TPorts {
    pub fn new(design: &Design) -> Self {
        assemble! {
            baud: BaudClock::new(design.clock(), &design.module().description().baud_by_jumpers);
            clock, awake, bus, wr_n, cs_n, sin, jumpers, core_busy, ready, data, valid, sin_low, busy, idle, parallel,
            line, serial, serial_fault, on_offer
        }
    }
}

impl Logic for TPorts {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, parallel, line, baud, serial);
        self.parallel.strobe_n.next = self.wr_n.val() || self.cs_n.val();
        self.parallel.bus.next = self.bus.val();
        self.parallel.listen.next = self.awake.val();
        self.parallel.core_busy.next = self.core_busy.val() || self.serial.valid.val();
        self.parallel.ready.next = self.ready.val() && !self.serial.valid.val();

        self.line.line.next = !self.sin.val();
        self.baud.rate.next = self.jumpers.val().get_bits::<3>(0);
        self.serial.tick.next = self.baud.tick.val();
        self.serial.space.next = self.line.level.val();
        self.serial.even_parity.next = self.jumpers.val().get_bit(3);
        self.serial.has_parity.next = self.jumpers.val().get_bit(4);
        self.serial.ready.next = self.ready.val();

        if self.serial.valid.val() {
            self.data.next = self.serial.data.val();
        } else {
            self.data.next = self.parallel.data.val();
        }
        self.valid.next = self.serial.valid.val() || self.parallel.valid.val();
        self.sin_low.next = self.line.level.val();
        self.serial_fault.next = self.serial.fault.val();
        self.on_offer.next = self.parallel.valid.val();
        self.busy.next = self.parallel.busy.val();
        self.idle.next = !self.parallel.busy.val() && !self.serial.active.val();
    }
}
