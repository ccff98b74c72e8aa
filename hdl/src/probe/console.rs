use relight_constraints::{Frequency, Time};

use super::bit_number::BitNumber;
use super::{BAUD, BitPair};
use crate::host::{BaudClock, UartReceiver, UartTransmitter};
use crate::parts::{Counter, Synchronizer, assemble};
use crate::prelude::*;

/// The buttons are read this often, which is longer than they bounce.
const BUTTON_PERIOD: Time = Time::ms(20);
/// `jjj,kkk`, CR and LF.
const LINE_LENGTH: u64 = 9;

/// Chooses the pair, from buttons or a serial port, and prints it after every change.
///
/// A press of `button_j` or `button_k` steps that bit, backward while `button_back` is held. On the serial port `j`
/// and `k` step forward, `J` and `K` back, and `12,34` with Enter goes to that pair. Enter alone prints it.
#[derive(LogicBlock, Settle)]
pub struct Console {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub button_j: Signal<In, Bit>,
    pub button_k: Signal<In, Bit>,
    pub button_back: Signal<In, Bit>,
    pub rx: Signal<In, Bit>,
    pub tx: Signal<Out, Bit>,
    pub pair: Signal<Out, BitPair>,
    pub idle: Signal<Out, Bit>,

    line: Synchronizer,
    baud: BaudClock,
    receiver: UartReceiver,
    transmitter: UartTransmitter,
    button_timer: Counter<22>,
    printed: Counter<4>,
    j: BitNumber,
    k: BitNumber,
    key: Signal<Local, Bits<8>>,
    enter: Signal<Local, Bit>,
    digit: Signal<Local, Bits<4>>,
    /// Back, k and j, at the last two readings. A reading has a whole period to settle before it is used.
    buttons: DFF<Bits<3>>,
    buttons_before: DFF<Bits<3>>,
    typed: DFF<Bits<12>>,
    has_digits: DFF<Bit>,
    /// The pair as it now stands has been printed, or is being.
    up_to_date: DFF<Bit>,
    printing: DFF<Bit>,
    /// So that a line never mixes two pairs.
    line_pair: DFF<Bits<24>>,
}

impl Console {
    pub fn new(clock: Frequency, bits: usize) -> Self {
        assemble! {
            baud: BaudClock::new(clock, &[BAUD]),
            button_timer: Counter::new(clock.cycles_at_least(BUTTON_PERIOD)),
            printed: Counter::new(LINE_LENGTH),
            j: BitNumber::new(bits),
            k: BitNumber::new(bits);
            clock, awake, button_j, button_k, button_back, rx, tx, pair, idle, line, receiver, transmitter, key, enter,
            digit, buttons, buttons_before, typed, has_digits, up_to_date, printing, line_pair
        }
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, line, baud, receiver, transmitter, button_timer, printed, j, k);
        dff_setup!(self, clock, buttons, buttons_before, typed, has_digits, up_to_date, printing, line_pair);
        self.line.line.next = !self.rx.val();
        self.baud.rate.next = 0.into();
        self.receiver.tick.next = self.baud.tick.val();
        self.receiver.space.next = self.line.level.val();
        self.receiver.has_parity.next = false;
        self.receiver.even_parity.next = false;
        self.receiver.ready.next = !self.button_timer.at_last.val();
        self.key.next = 0.into();
        if self.receiver.valid.val() && !self.button_timer.at_last.val() {
            self.key.next = self.receiver.data.val();
        }
        self.enter.next = self.key.val() == 0x0D || self.key.val() == 0x0A;

        self.button_timer.restart.next = false;
        self.button_timer.step.next = true;
        // The keys j, k, J and K; lower case is forward.
        self.j.step.next = (self.key.val() | 0x20) == 0x6A;
        self.k.step.next = (self.key.val() | 0x20) == 0x6B;
        self.j.backward.next = !self.key.val().get_bit(5);
        self.k.backward.next = !self.key.val().get_bit(5);
        if self.button_timer.at_last.val() {
            self.buttons.d.next = (bit_cast::<3, 1>(self.button_back.val().into()) << 2)
                | (bit_cast::<3, 1>(self.button_k.val().into()) << 1)
                | bit_cast::<3, 1>(self.button_j.val().into());
            self.buttons_before.d.next = self.buttons.q.val();
            self.j.step.next = self.buttons.q.val().get_bit(0) && !self.buttons_before.q.val().get_bit(0);
            self.k.step.next = self.buttons.q.val().get_bit(1) && !self.buttons_before.q.val().get_bit(1);
            self.j.backward.next = self.buttons.q.val().get_bit(2);
            self.k.backward.next = self.buttons.q.val().get_bit(2);
        }

        self.j.typed.next = self.typed.q.val();
        self.k.typed.next = self.typed.q.val();
        self.j.load.next = self.has_digits.q.val() && self.key.val() == 0x2C;
        self.k.load.next = self.has_digits.q.val() && self.enter.val();
        if self.key.val() >= 0x30 && self.key.val() <= 0x39 {
            self.typed.d.next = (self.typed.q.val() << 4) | bit_cast::<12, 4>(self.key.val().get_bits::<4>(0));
            self.has_digits.d.next = true;
        } else if self.key.val().any() {
            self.typed.d.next = 0.into();
            self.has_digits.d.next = false;
        }

        self.transmitter.reset.next = !self.awake.val();
        self.transmitter.tick.next = self.baud.tick.val();
        self.transmitter.valid.next = self.printing.q.val();
        self.printed.restart.next = false;
        self.printed.step.next = self.printing.q.val() && self.transmitter.ready.val();
        self.digit.next = self.line_pair.q.val().get_bits::<4>(20);
        if self.printed.count.val() == 3 {
            self.transmitter.data.next = 0x2C.into();
        } else if self.printed.count.val() == 7 {
            self.transmitter.data.next = 0x0D.into();
        } else if self.printed.count.val() == 8 {
            self.transmitter.data.next = 0x0A.into();
        } else {
            self.transmitter.data.next = bit_cast::<8, 4>(self.digit.val()) | 0x30;
        }
        if !self.printing.q.val() {
            self.printing.d.next = self.awake.val() && !self.up_to_date.q.val();
            self.up_to_date.d.next = self.awake.val();
            self.line_pair.d.next =
                (bit_cast::<24, 12>(self.j.value.val()) << 12) | bit_cast::<24, 12>(self.k.value.val());
        } else if self.transmitter.ready.val() {
            self.printing.d.next = !self.printed.at_last.val();
            if self.printed.count.val() != 3 {
                self.line_pair.d.next = self.line_pair.q.val() << 4;
            }
        }
        if self.j.step.val() || self.k.step.val() || self.enter.val() {
            self.up_to_date.d.next = false;
        }

        self.tx.next = self.transmitter.mark.val();
        self.pair.next.j = self.j.value.val();
        self.pair.next.k = self.k.value.val();
        self.idle.next = self.up_to_date.q.val()
            && !self.printing.q.val()
            && !self.transmitter.busy.val()
            && !self.receiver.active.val();
    }
}
