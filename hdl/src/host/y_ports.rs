use relight_constraints::{Frequency, Time};

use super::baud_clock::{BaudClock, TICKS_PER_BIT};
use super::byte_queue::ByteQueue;
use super::sync_receiver::SyncReceiver;
use super::uart_receiver::UartReceiver;
use super::uart_transmitter::UartTransmitter;
use super::write_port::WritePort;
use crate::Design;
use crate::parts::{Counter, Synchronizer, assemble};
use crate::prelude::*;

/// The datasheet's time from one write to the next.
pub const WRITE_TIME: Time = Time::us(20);
/// At most this many cycles of PBUSY pass outside the count of `WRITE_TIME`.
const UNCOUNTED_CYCLES: u64 = 5;
/// The datasheet's least time from the end of a request's stop bit to the reply.
const TURNAROUND: Time = Time::us(20);
/// A byte is taken before its stop bit ends. This covers that, a host that is 3 % slow, and a second stop bit.
const TURNAROUND_BITS: u64 = 2;

/// The Y series' ports. All three feed the 64-byte buffer; a serial byte that finds it full is lost.
#[derive(LogicBlock, Settle)]
pub struct YPorts {
    pub clock: Signal<In, Clock>,
    /// Empties the buffer, and holds both busy lines until the core is first free.
    pub reset: Signal<In, Bit>,
    pub bus: Signal<In, Bits<8>>,
    pub wr_n: Signal<In, Bit>,
    pub sin: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub rate: Signal<In, Bits<2>>,
    pub synchronous: Signal<In, Bit>,
    /// SBUSY is a transmitter.
    pub serial_out: Signal<In, Bit>,
    pub core_busy: Signal<In, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub reply: Signal<In, Bits<8>>,
    pub reply_valid: Signal<In, Bit>,
    pub reply_ready: Signal<Out, Bit>,
    /// The asynchronous line is at space.
    pub space: Signal<Out, Bit>,
    /// Pulse: a serial byte has a framing error.
    pub serial_fault: Signal<Out, Bit>,
    /// Pulse: a serial byte finds the buffer full.
    pub overflow: Signal<Out, Bit>,
    /// The parallel port holds a byte.
    pub on_offer: Signal<Out, Bit>,
    pub pbusy: Signal<Out, Bit>,
    pub sbusy: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,

    parallel: WritePort,
    line: Synchronizer,
    baud: BaudClock,
    uart: UartReceiver,
    clocked: SyncReceiver,
    transmitter: UartTransmitter,
    queue: ByteQueue,
    write_time: Counter<12>,
    turnaround: Counter<12>,
    may_reply: Signal<Local, Bit>,
    serial_valid: Signal<Local, Bit>,
    running: Signal<Local, Bit>,
    holding: DFF<Bit>,
    started: DFF<Bit>,
    has_room: DFF<Bit>,
    /// Starts at 0, so SBUSY says busy from the first moment.
    sbusy_low: DFF<Bit>,
    inverted: Constant<Bit>,
    holds_busy: Constant<Bit>,
}

impl YPorts {
    pub fn new(design: &Design) -> Self {
        let rates = &design.module().description().baud_by_jumpers;
        let fastest = rates.iter().copied().max().map_or(1, u64::from);
        let turnaround = Frequency::hz(fastest * TICKS_PER_BIT).cycles_at_least(TURNAROUND);
        assemble! {
            turnaround: Counter::new(turnaround + TURNAROUND_BITS * TICKS_PER_BIT),
            baud: BaudClock::new(design.clock(), rates),
            write_time: Counter::new(design.clock().cycles_at_most(WRITE_TIME) - UNCOUNTED_CYCLES),
            inverted: Constant::new(design.settings().serial_inverted()),
            holds_busy: Constant::new(design.settings().datasheet_busy());
            clock, reset, bus, wr_n, sin, sck, rate, synchronous, serial_out, core_busy, data, valid, ready, reply,
            reply_valid, reply_ready, pbusy, sbusy, idle, parallel, line, uart, clocked, transmitter, queue,
            may_reply, serial_valid, running, holding, started, has_room, sbusy_low, space, serial_fault, overflow,
            on_offer
        }
    }
}

impl Logic for YPorts {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, parallel, line, baud, uart, clocked, transmitter, queue, write_time, turnaround);
        dff_setup!(self, clock, holding, started, has_room, sbusy_low);
        self.line.line.next = self.sin.val() == self.inverted.val();
        self.baud.rate.next = bit_cast::<3, 2>(self.rate.val());
        self.uart.tick.next = self.baud.tick.val();
        self.space.next = self.line.level.val() && !self.synchronous.val();
        self.uart.space.next = self.space.val();
        self.uart.has_parity.next = false;
        self.uart.even_parity.next = false;
        self.uart.ready.next = true;
        self.clocked.listen.next = self.synchronous.val() && !self.reset.val();
        self.clocked.sck.next = self.sck.val();
        self.clocked.mark.next = self.sin.val() != self.inverted.val();
        self.serial_valid.next = self.uart.valid.val() || self.clocked.valid.val();

        self.parallel.strobe_n.next = self.wr_n.val();
        self.parallel.bus.next = self.bus.val();
        self.parallel.listen.next = !self.reset.val();
        self.parallel.ready.next = self.queue.in_ready.val() && !self.serial_valid.val();
        self.parallel.core_busy.next = self.core_busy.val()
            || self.queue.count.val().any()
            || self.serial_valid.val()
            || self.transmitter.busy.val()
            || self.holding.q.val();
        self.write_time.restart.next = self.parallel.valid.val();
        self.write_time.step.next = self.holding.q.val();
        self.holding.d.next = self.holds_busy.val()
            && (self.parallel.valid.val() || (self.holding.q.val() && !self.write_time.at_last.val()));

        self.queue.clear.next = self.reset.val();
        self.queue.in_valid.next = self.serial_valid.val() || self.parallel.valid.val();
        if self.uart.valid.val() {
            self.queue.in_data.next = self.uart.data.val();
        } else if self.clocked.valid.val() {
            self.queue.in_data.next = self.clocked.data.val();
        } else {
            self.queue.in_data.next = self.parallel.data.val();
        }
        self.queue.ready.next = self.ready.val();
        self.data.next = self.queue.data.val();
        self.valid.next = self.queue.valid.val();

        self.turnaround.restart.next = !self.reply_valid.val();
        self.turnaround.step.next = self.baud.tick.val() && !self.turnaround.at_last.val();
        self.may_reply.next = self.turnaround.at_last.val() || self.transmitter.busy.val();
        self.transmitter.reset.next = self.reset.val();
        self.transmitter.tick.next = self.baud.tick.val();
        self.transmitter.data.next = self.reply.val();
        self.transmitter.valid.next = self.reply_valid.val() && self.may_reply.val();
        self.reply_ready.next = self.transmitter.ready.val() && self.may_reply.val();

        // SBUSY rises with 16 bytes of room or fewer, and falls with 24 or more.
        if self.queue.count.val() >= 48 {
            self.has_room.d.next = false;
        } else if self.queue.count.val() <= 40 {
            self.has_room.d.next = true;
        }
        self.running.next = !self.reset.val() && (self.started.q.val() || !self.core_busy.val());
        self.started.d.next = self.running.val();
        // A reply is finished even if the mode has ended.
        if self.running.val() && (self.serial_out.val() || self.transmitter.busy.val()) {
            self.sbusy_low.d.next = !self.transmitter.mark.val();
        } else {
            self.sbusy_low.d.next = self.running.val() && self.has_room.q.val();
        }

        self.serial_fault.next = self.uart.fault.val();
        self.overflow.next = self.serial_valid.val() && !self.queue.in_ready.val();
        self.on_offer.next = self.parallel.valid.val();
        self.pbusy.next = self.parallel.busy.val();
        self.sbusy.next = self.sbusy_low.q.val() == self.inverted.val();
        self.idle.next = !self.parallel.busy.val() && !self.uart.active.val() && !self.clocked.active.val();
    }
}
