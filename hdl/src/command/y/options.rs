use super::{Kept, YOp};
use crate::prelude::*;
use crate::screen::YLook;

/// The settings of the whole display: cursor, blink speed, brightness, power and screen saver.
#[derive(LogicBlock, Settle, Default)]
pub struct YOptions {
    pub clock: Signal<In, Clock>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub kept: Signal<In, Kept>,
    pub byte_taken: Signal<In, Bit>,
    /// The flash font is arriving or being saved.
    pub storing_font: Signal<In, Bit>,
    pub display_blinking: Signal<In, Bit>,
    pub blinked_off: Signal<In, Bit>,
    pub look: Signal<Out, YLook>,
    /// 0 is 25 %, and 7 is 200 %.
    pub level: Signal<Out, Bits<3>>,
    pub power: Signal<Out, Bit>,

    blink_length: Signal<Local, Bits<8>>,
    /// The low bits of the command: 0 off, 1 blinking block, 2 blinking underline, 3 underline.
    cursor_style: DFF<Bits<2>>,
    glyph_phase: DFF<Bits<8>>,
    other_phase: DFF<Bits<8>>,
    brightness: DFF<Bits<3>>,
    power_off: DFF<Bit>,
    awaiting_font: DFF<Bit>,
    saver: DFF<Bit>,
    saver_lights: DFF<Bit>,
}

impl Logic for YOptions {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, cursor_style, glyph_phase, other_phase, brightness, power_off, awaiting_font);
        dff_setup!(self, clock, saver, saver_lights);
        // Half of the parameter, rounded up; 0 counts as 256.
        self.blink_length.next = (self.code.val() >> 1) + (self.code.val() & 1);
        if !self.code.val().any() {
            self.blink_length.next = 128.into();
        }
        if self.byte_taken.val() {
            self.saver.d.next = false;
        }
        match self.op.val() {
            YOp::Nothing => {}
            YOp::CursorStyle => self.cursor_style.d.next = self.code.val().get_bits::<2>(0),
            YOp::BlinkSpeed => {
                self.glyph_phase.d.next = self.blink_length.val();
                self.other_phase.d.next = self.blink_length.val();
            }
            YOp::DisplayBlink => {
                self.glyph_phase.d.next = self.kept.val().second_last;
                self.other_phase.d.next = self.kept.val().last;
            }
            YOp::Brightness => self.brightness.d.next = self.code.val().get_bits::<3>(0) - 1,
            YOp::ScreenSaver => {
                self.saver.d.next = self.code.val().get_bit(1);
                self.saver_lights.d.next = self.code.val().get_bit(0);
                if !self.code.val().get_bit(1) {
                    self.power_off.d.next = !self.code.val().get_bit(0);
                }
            }
            YOp::FontBegin => {
                self.power_off.d.next = false;
                self.awaiting_font.d.next = true;
            }
            _ => {}
        }
        if self.storing_font.val() {
            self.awaiting_font.d.next = false;
        }
        if self.initialise.val() {
            self.cursor_style.d.next = 3.into();
            self.glyph_phase.d.next = 32.into();
            self.other_phase.d.next = 32.into();
            self.brightness.d.next = 3.into();
            self.power_off.d.next = false;
            self.awaiting_font.d.next = false;
            self.saver.d.next = false;
        }

        self.look.next.block_cursor = self.cursor_style.q.val() == 1;
        self.look.next.line_cursor = self.cursor_style.q.val().get_bit(1);
        self.look.next.cursor_blinks = self.cursor_style.q.val().xor();
        self.look.next.glyph_phase = self.glyph_phase.q.val();
        self.look.next.other_phase = self.other_phase.q.val();
        // A host that repeats its settings with every update must not hold the blink still.
        self.look.next.restart_blink = self.initialise.val()
            || self.display_blinking.val()
            || (self.op.val() == YOp::BlinkSpeed
                && (self.blink_length.val() != self.glyph_phase.q.val()
                    || self.blink_length.val() != self.other_phase.q.val()));
        self.look.next.all_on = self.saver.q.val() && self.saver_lights.q.val();
        self.look.next.all_off = self.saver.q.val() && !self.saver_lights.q.val();
        self.look.next.blinked_off = self.blinked_off.val();
        self.level.next = self.brightness.q.val();
        self.power.next = !self.power_off.q.val() && !self.awaiting_font.q.val() && !self.storing_font.val();
    }
}
