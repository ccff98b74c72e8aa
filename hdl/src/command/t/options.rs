use relight_constraints::module::{Control, CursorShape};

use super::{Dialect, Op};
use crate::parts::assemble;
use crate::prelude::*;
use crate::screen::TLook;

/// The settings that commands change: table, euro, cursor, blink speed and luminance.
#[derive(LogicBlock, Settle)]
pub struct Options {
    pub clock: Signal<In, Clock>,
    pub op: Signal<In, Op>,
    pub code: Signal<In, Bits<8>>,
    pub execute: Signal<In, Bit>,
    pub initialising: Signal<In, Bit>,
    pub font_jumper_shorted: Signal<In, Bit>,
    pub katakana: Signal<Out, Bit>,
    /// 0 is full brightness, and 3 the dimmest.
    pub level: Signal<Out, Bits<3>>,
    pub look: Signal<Out, TLook>,

    second_table: DFF<Bit>,
    euro: DFF<Bit>,
    cursor_blinks: DFF<Bit>,
    underline_cursor: DFF<Bit>,
    blink_speed: DFF<Bits<8>>,
    dimness: DFF<Bits<2>>,
    font_jumper_inverted: Constant<Bit>,
    starts_blinking: Constant<Bit>,
    starts_underlined: Constant<Bit>,
    has_underline_codes: Constant<Bit>,
}

impl Options {
    pub fn new(dialect: &Dialect) -> Self {
        let underlines = [CursorShape::Underline, CursorShape::BlinkingUnderline].map(Control::Cursor);
        assemble! {
            font_jumper_inverted: Constant::new(dialect.font_jumper_inverted),
            starts_blinking: Constant::new(dialect.cursor.blinks()),
            starts_underlined: Constant::new(dialect.cursor.is_underline()),
            has_underline_codes: Constant::new(underlines.into_iter().any(|control| dialect.has(control)));
            clock, op, code, execute, initialising, font_jumper_shorted, katakana, level, look, second_table, euro,
            cursor_blinks, underline_cursor, blink_speed, dimness
        }
    }
}

impl Logic for Options {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second_table, euro, cursor_blinks, underline_cursor, blink_speed, dimness);
        if self.initialising.val() {
            self.second_table.d.next = self.font_jumper_shorted.val() != self.font_jumper_inverted.val();
            self.euro.d.next = false;
            self.cursor_blinks.d.next = self.starts_blinking.val();
            self.underline_cursor.d.next = self.starts_underlined.val();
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
                Op::SetBlink => self.blink_speed.d.next = self.code.val(),
                Op::SetLuminance => self.dimness.d.next = !self.code.val().get_bits::<2>(6),
                _ => {}
            }
            if self.op.val() == Op::CursorOff || self.op.val() == Op::CursorBlock {
                self.cursor_blinks.d.next = self.op.val() == Op::CursorBlock;
                self.underline_cursor.d.next = false;
            }
            if self.has_underline_codes.val()
                && (self.op.val() == Op::CursorUnderline || self.op.val() == Op::CursorBlinkingUnderline)
            {
                self.cursor_blinks.d.next = self.op.val() == Op::CursorBlinkingUnderline;
                self.underline_cursor.d.next = true;
            }
        }

        self.katakana.next = self.second_table.q.val();
        self.level.next = bit_cast::<3, 2>(self.dimness.q.val());
        self.look.next.euro = self.euro.q.val();
        self.look.next.cursor_blinks = self.cursor_blinks.q.val();
        self.look.next.underline_cursor = self.underline_cursor.q.val();
        self.look.next.blink_speed = self.blink_speed.q.val();
        // A host that repeats its settings with every update must not hold the blink still.
        self.look.next.restart_blink = !self.cursor_blinks.q.val()
            || (self.execute.val() && self.op.val() == Op::SetBlink && self.code.val() != self.blink_speed.q.val());
    }
}
