use crate::parts::ResetDff;
use crate::prelude::*;

/// What the start byte asked for. All zeros until it has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Start {
    known: Bit,
    reads: Bit,
    rs: Bit,
}

/// One frame of the U series' three-wire port, clocked by SCK alone. With STB low come a start byte, `11111 R/W RS 0`,
/// and one more byte, high bit first, taken as SCK rises. In a read that byte goes out as SCK falls.
///
/// A frame with another start byte does nothing, nor does one that STB ends early. Further clocks are ignored.
#[derive(LogicBlock, Settle, Default)]
pub struct ThreeWire {
    pub stb: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub sio: Signal<In, Bit>,
    /// The next rise of SCK ends a frame. This and the next three are for registers on that edge.
    pub completes: Signal<Out, Bit>,
    pub reads: Signal<Out, Bit>,
    pub rs: Signal<Out, Bit>,
    pub value: Signal<Out, Bits<8>>,
    /// Taken at the first fall of SCK after the start byte.
    pub reply: Signal<In, Bits<8>>,
    /// From that fall until STB rises, or SCK falls after the last bit: hosts read a bit while SCK is high.
    pub driving: Signal<Out, Bit>,
    pub sio_out: Signal<Out, Bit>,

    rises: Signal<Local, Clock>,
    falls: Signal<Local, Clock>,
    // Clocked as SCK rises.
    /// The bits so far, up to 16.
    count: ResetDff<Bits<5>>,
    start: ResetDff<Start>,
    earlier_bits: DFF<Bits<7>>,
    // Clocked as SCK falls.
    answering: ResetDff<Bit>,
    answer: DFF<Bits<8>>,
}

impl Logic for ThreeWire {
    #[hdl_gen]
    fn update(&mut self) {
        self.rises.next = self.sck.val().into();
        self.falls.next = (!self.sck.val()).into();
        dff_setup!(self, rises, count, start, earlier_bits);
        dff_setup!(self, falls, answering, answer);
        self.count.reset.next = self.stb.val();
        self.start.reset.next = self.stb.val();
        self.answering.reset.next = self.stb.val();

        self.value.next = (bit_cast::<8, 7>(self.earlier_bits.q.val()) << 1) | bit_cast::<8, 1>(self.sio.val().into());
        self.earlier_bits.d.next = self.value.val().get_bits::<7>(0);
        if !self.count.q.val().get_bit(4) {
            self.count.d.next = self.count.q.val() + 1;
        }
        if self.count.q.val() == 7 {
            self.start.d.next.known = (self.value.val() & 0xF9) == 0xF8;
            self.start.d.next.reads = self.value.val().get_bit(2);
            self.start.d.next.rs = self.value.val().get_bit(1);
        }
        self.completes.next = self.start.q.val().known && self.count.q.val() == 15;
        self.reads.next = self.start.q.val().reads;
        self.rs.next = self.start.q.val().rs;

        self.answering.d.next = self.start.q.val().known && self.start.q.val().reads && self.count.q.val().get_bit(3);
        if self.answering.q.val() {
            self.answer.d.next = self.answer.q.val() << 1;
        } else {
            self.answer.d.next = self.reply.val();
        }
        self.driving.next = self.answering.q.val();
        self.sio_out.next = self.answer.q.val().get_bit(7);
    }
}
