use super::Identity;
use super::lamp::Lamp;
use super::orders::Orders;
use super::overrun::Overrun;
use super::protocol::UNWRITTEN;
use super::pulses::PulseTimer;
use super::reporter::Reporter;
use super::sampling::cycles_per_bit;
use super::tap::GlassTap;
use crate::glass::DotRequest;
use crate::parts::{Counter, Ram, assemble};
use crate::port::GlassPins;
use crate::prelude::*;
use crate::{Design, Series};

/// Reports to a computer what the host sends and what the drivers get, and takes its orders.
///
/// It only listens to the host and to the glass pins. It reaches the scan through `dot` and `power` alone, which no
/// glass rule depends on, and the host's next byte takes both back.
#[derive(LogicBlock, Settle)]
pub struct Console {
    pub clock: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,

    /// Pulse: the decoder takes `value`.
    pub byte_taken: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    /// With RS=0.
    pub is_command: Signal<In, Bit>,
    /// Pulse: a strobe, if only a read or half a byte.
    pub strobe: Signal<In, Bit>,
    /// Pulse: a byte is lost.
    pub byte_dropped: Signal<In, Bit>,
    /// Pulse: that is for a framing or parity error.
    pub serial_error: Signal<In, Bit>,
    /// SIN is at space. Already synchronised.
    pub space: Signal<In, Bit>,
    /// The write port holds a byte, and is deaf.
    pub on_offer: Signal<In, Bit>,
    pub in_reset: Signal<In, Bit>,
    pub display_on: Signal<In, Bit>,
    /// The write port's, straight from the pins.
    pub strobe_n: Signal<In, Bit>,

    pub glass: Signal<In, GlassPins>,
    pub between_frames: Signal<In, Bit>,
    pub level: Signal<In, Bits<3>>,
    pub request: Signal<In, DotRequest>,
    pub screen_dot: Signal<In, Bit>,
    /// `screen_dot`, or a checker that swaps with the LED's slow blink, to wear the phosphor evenly.
    pub dot: Signal<Out, Bit>,
    /// The computer wants the high voltage on.
    pub power: Signal<Out, Bit>,

    /// The computer's bytes, as a stream.
    pub text: Signal<Out, Bits<8>>,
    pub text_address: Signal<Out, Bits<7>>,
    pub text_valid: Signal<Out, Bit>,
    pub text_ready: Signal<In, Bit>,
    /// The decoder's last byte was the computer's, so the host is not to see it busy.
    pub wrote_last: Signal<Out, Bit>,

    microsecond: Counter<7>,
    orders: Orders,
    tap: GlassTap,
    pulses: Vec<PulseTimer>,
    overrun: Vec<Overrun>,
    /// Eight blocks: the identity, a page of the frame, two of pulses, and four of the host's bytes.
    memory: Ram<Bits<16>, 8>,
    reporter: Reporter,
    lamp: Lamp,
    lost: Signal<Local, Bit>,
    writing: Signal<Local, Bit>,
    taken: DFF<Bits<24>>,
    dropped: DFF<Bits<11>>,
    was_on: DFF<Bit>,
    strobed: DFF<Bit>,
    serial_fault: DFF<Bit>,
    shows_pattern: DFF<Bit>,
    forces_power: DFF<Bit>,
    has_decoder: DFF<Bit>,
    hv_high: Constant<Bit>,
}

impl Console {
    /// None or one.
    pub fn if_wanted(design: &Design) -> Vec<Self> {
        design.has_console().then(|| Self::new(design)).into_iter().collect()
    }

    fn new(design: &Design) -> Self {
        let (cycles, has_registers) = (cycles_per_bit(design.clock()), design.module().series() == Series::U);
        let words = Identity::of(design).words().into_iter().chain(std::iter::repeat(UNWRITTEN));
        assemble! {
            microsecond: Counter::new(cycles),
            orders: Orders::new(cycles, has_registers),
            tap: GlassTap::new(design),
            pulses: (!has_registers).then(PulseTimer::default).into_iter().collect(),
            overrun: (!has_registers).then(Overrun::default).into_iter().collect(),
            memory: Ram::new(words.take(1 << 8).map(ToBits::to_bits)),
            hv_high: Constant::new(design.profile().signalling.hv_active.is_high());
            clock, rx, tx, led, strobe_n, glass, between_frames, level, request, screen_dot, dot, power, text,
            text_address, text_valid, text_ready, wrote_last, reporter, lamp, lost, taken, dropped, was_on, strobed,
            serial_fault, shows_pattern, forces_power, has_decoder, byte_taken, value, is_command, strobe,
            byte_dropped, serial_error, space, on_offer, in_reset, display_on, writing
        }
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, microsecond, orders, tap, memory, reporter, lamp);
        dff_setup!(
            self,
            clock,
            taken,
            dropped,
            was_on,
            strobed,
            serial_fault,
            shows_pattern,
            forces_power,
            has_decoder
        );
        self.microsecond.step.next = true;
        self.microsecond.restart.next = false;

        self.orders.rx.next = self.rx.val();
        self.orders.ready.next = self.orders.is_show.val() || self.text_ready.val();
        self.text.next = self.orders.value.val();
        self.text_address.next = self.orders.address.val();
        self.text_valid.next = self.orders.valid.val() && !self.orders.is_show.val();
        if self.byte_taken.val() {
            self.shows_pattern.d.next = false;
            self.forces_power.d.next = false;
        } else if self.orders.valid.val() && self.orders.is_show.val() {
            self.shows_pattern.d.next = self.orders.value.val().get_bit(0);
            self.forces_power.d.next = self.orders.value.val().get_bit(1);
        }
        self.has_decoder.d.next = (self.has_decoder.q.val() || (self.text_valid.val() && self.text_ready.val()))
            && !self.byte_taken.val()
            && !self.in_reset.val();
        self.wrote_last.next = self.has_decoder.q.val();
        self.power.next = self.forces_power.q.val();
        self.dot.next = self.screen_dot.val();
        if self.shows_pattern.q.val() {
            self.dot.next = (((self.request.val().x ^ self.request.val().y) & 1) == 1) == self.lamp.slow.val();
        }
        self.lamp.between_frames.next = self.between_frames.val();
        self.lamp.byte_taken.next = self.byte_taken.val();
        self.led.next = self.lamp.lit.val();

        // The host's byte is stored at once, and the others wait their turn.
        self.tap.pins.next = self.glass.val();
        self.tap.between_frames.next = self.between_frames.val();
        self.tap.may_write.next = !self.byte_taken.val();
        self.writing.next = self.tap.write.val() || self.byte_taken.val();
        self.memory.write_address.next = self.tap.address.val() | 0x20;
        self.memory.write_data.next = self.tap.word.val();
        for only in 0..self.pulses.len() {
            self.pulses[only].clock.next = self.clock.val();
            self.pulses[only].microsecond.next = self.microsecond.at_last.val();
            self.pulses[only].space.next = self.space.val();
            self.pulses[only].may_write.next = !self.byte_taken.val();
            self.memory.write_data.next = (self.pulses[only].word.val() & 0xFF00) | self.tap.word.val();
            if self.pulses[only].write.val() {
                self.tap.may_write.next = false;
                self.writing.next = true;
                self.memory.write_address.next = self.pulses[only].address.val() | 0x40;
                self.memory.write_data.next = self.pulses[only].word.val();
            }
        }
        if self.byte_taken.val() {
            self.memory.write_address.next = self.taken.q.val().get_bits::<8>(0) | 0x80;
            self.memory.write_data.next = (bit_cast::<16, 7>(self.taken.q.val().get_bits::<7>(7)) << 9)
                | (bit_cast::<16, 1>(self.is_command.val().into()) << 8)
                | bit_cast::<16, 8>(self.value.val());
            self.taken.d.next = self.taken.q.val() + 1;
        }

        self.lost.next = self.byte_dropped.val();
        for only in 0..self.overrun.len() {
            self.overrun[only].clock.next = self.clock.val();
            self.overrun[only].strobe_n.next = self.strobe_n.val();
            self.overrun[only].on_offer.next = self.on_offer.val();
            self.lost.next = self.byte_dropped.val() || self.overrun[only].lost.val();
        }
        if self.lost.val() && !self.dropped.q.val().get_bit(10) {
            self.dropped.d.next = self.dropped.q.val() + 1;
        }
        self.was_on.d.next = self.was_on.q.val() || self.display_on.val();
        self.strobed.d.next = self.strobed.q.val() || self.strobe.val();
        self.serial_fault.d.next = self.serial_fault.q.val() || self.serial_error.val();

        self.memory.read_clock.next = self.clock.val();
        self.memory.address.next = self.reporter.address.val();
        self.reporter.data.next = self.memory.data.val();
        self.memory.write.next = self.writing.val();
        self.reporter.writing.next = self.writing.val();
        self.reporter.tick.next = self.microsecond.at_last.val();
        self.reporter.ask.next = self.orders.heard.val();
        self.tap.wanted.next = self.reporter.wants_page.val();
        self.tap.turn.next = self.reporter.turn_page.val();
        self.reporter.page.next = self.tap.page.val();
        self.reporter.page_is_last.next = self.tap.is_last.val();
        self.reporter.page_is_beyond.next = self.tap.is_beyond.val();
        self.reporter.page_is_full.next = self.tap.full.val();
        self.reporter.high_voltage.next = self.glass.val().hv_enable == self.hv_high.val();
        self.reporter.test_pattern.next = self.shows_pattern.q.val();
        self.reporter.taken.next = self.taken.q.val().get_bits::<16>(0);
        self.reporter.dropped.next = bit_cast::<16, 11>(self.dropped.q.val());
        self.reporter.flags.next.taken_high = self.taken.q.val().get_bits::<8>(16);
        self.reporter.flags.next.level = self.level.val();
        self.reporter.flags.next.display_on = self.display_on.val();
        self.reporter.flags.next.was_on = self.was_on.q.val();
        self.reporter.flags.next.strobed = self.strobed.q.val();
        self.reporter.flags.next.serial_fault = self.serial_fault.q.val();
        self.reporter.flags.next.in_reset = self.in_reset.val();
        self.tx.next = self.reporter.tx.val();
    }
}
