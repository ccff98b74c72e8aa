use rust_hdl::prelude::*;

use super::Op;
use crate::screen::TLook;
use crate::settle::Settle;

/// The settings that commands change: table, euro, cursor, blink speed and luminance.
#[derive(LogicBlock, Settle, Default)]
pub struct Options {
    pub clock: Signal<In, Clock>,
    pub op: Signal<In, Op>,
    pub code: Signal<In, Bits<8>>,
    pub execute: Signal<In, Bit>,
    pub initialising: Signal<In, Bit>,
    pub katakana_by_default: Signal<In, Bit>,
    pub katakana: Signal<Out, Bit>,
    /// 0 is full brightness, and 3 the dimmest.
    pub level: Signal<Out, Bits<3>>,
    pub look: Signal<Out, TLook>,

    second_table: DFF<Bit>,
    euro: DFF<Bit>,
    cursor_on: DFF<Bit>,
    blink_speed: DFF<Bits<8>>,
    dimness: DFF<Bits<2>>,
}

impl Logic for Options {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second_table, euro, cursor_on, blink_speed, dimness);
        if self.initialising.val() {
            self.second_table.d.next = self.katakana_by_default.val();
            self.euro.d.next = false;
            self.cursor_on.d.next = false;
            self.blink_speed.d.next = 0x14.into();
            self.dimness.d.next = 0.into();
        } else if self.execute.val() {
            match self.op.val() {
                Op::International => {
                    self.second_table.d.next = false;
                    self.euro.d.next = false;
                }
                Op::Katakana => self.second_table.d.next = true,
                Op::Euro => self.euro.d.next = true,
                Op::CursorOff => self.cursor_on.d.next = false,
                Op::CursorOn => self.cursor_on.d.next = true,
                Op::SetBlink => self.blink_speed.d.next = self.code.val(),
                Op::SetLuminance => self.dimness.d.next = !self.code.val().get_bits::<2>(6),
                _ => {}
            }
        }

        self.katakana.next = self.second_table.q.val();
        self.level.next = bit_cast::<3, 2>(self.dimness.q.val());
        self.look.next.euro = self.euro.q.val();
        self.look.next.cursor_on = self.cursor_on.q.val();
        self.look.next.blink_speed = self.blink_speed.q.val();
        // A host that repeats its settings with every update must not hold the blink still.
        self.look.next.restart_blink = !self.cursor_on.q.val()
            || (self.execute.val() && self.op.val() == Op::SetBlink && self.code.val() != self.blink_speed.q.val());
    }
}
