//! The T series' decoder.

mod busy_timer;
mod cursor;
mod dialect;
mod options;
mod parser;
mod test_mode;

use relight_constraints::Time;

pub use dialect::Op;
pub use parser::TState;
pub use relight_constraints::module::Dialect;

use self::busy_timer::BusyTimer;
use self::cursor::Cursor;
use self::options::Options;
use self::parser::Parser;
use self::test_mode::TestMode;
use crate::Design;
use crate::parts::assemble;
use crate::prelude::*;
use crate::screen::{GlyphCommand, Move, Place, TCell, TLook};

/// The time base. It divides any half blink period.
pub const TICK: Time = Time::ps(Dialect::BLINK_STEP.as_ps() / 2);

/// Runs a stream of host bytes against a `TScreen`. In test mode it takes them and drops them.
#[derive(LogicBlock, Settle)]
pub struct TDecoder {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub font_jumper_shorted: Signal<In, Bit>,
    pub sin_low: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    pub initialising: Signal<Out, Bit>,
    pub state: Signal<Out, TState>,
    pub level: Signal<Out, Bits<3>>,

    pub place: Signal<Out, Place>,
    pub write: Signal<Out, Bit>,
    pub content: Signal<Out, TCell>,
    pub start_move: Signal<Out, Bit>,
    pub order: Signal<Out, Move>,
    pub code: Signal<Out, Bits<8>>,
    pub glyph_command: Signal<Out, GlyphCommand>,
    pub look: Signal<Out, TLook>,
    pub code_has_glyph: Signal<In, Bit>,
    pub wants_pattern: Signal<In, Bit>,
    pub working: Signal<In, Bit>,

    parser: Parser,
    cursor: Cursor,
    options: Options,
    test: TestMode,
    timer: BusyTimer,
}

impl TDecoder {
    pub fn new(design: &Design, dialect: &Dialect) -> Self {
        assemble! {
            parser: Parser::new(design.module().geometry, dialect),
            cursor: Cursor::new(design.module().geometry, dialect),
            options: Options::new(dialect),
            test: TestMode::new(design.settings().test_mode()),
            timer: BusyTimer::new(design.clock(), dialect, design.settings().datasheet_busy());
            clock, awake, tick, font_jumper_shorted, sin_low, data, valid, ready, busy, initialising, state, level,
            place, write, content, start_move, order, code, glyph_command, look, code_has_glyph, wants_pattern, working
        }
    }
}

impl Logic for TDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, parser, cursor, options, test, timer);
        self.parser.awake.next = self.awake.val();
        self.parser.restart.next = self.test.restart.val();
        self.parser.code_has_glyph.next = self.code_has_glyph.val();
        self.parser.wants_pattern.next = self.wants_pattern.val();
        self.parser.working.next = self.working.val();
        if self.test.active.val() {
            self.parser.data.next = self.test.data.val();
            self.parser.valid.next = self.test.valid.val();
        } else {
            self.parser.data.next = self.data.val();
            self.parser.valid.next = self.valid.val();
        }

        self.cursor.op.next = self.parser.op.val();
        self.cursor.meaning.next = self.parser.meaning.val();
        self.cursor.execute.next = self.parser.execute.val();
        self.options.op.next = self.parser.op.val();
        self.options.code.next = self.parser.code.val();
        self.options.execute.next = self.parser.execute.val();
        self.options.initialising.next = self.parser.initialising.val();
        self.options.font_jumper_shorted.next = self.font_jumper_shorted.val();

        self.test.tick.next = self.tick.val();
        self.test.initialising.next = self.parser.initialising.val();
        self.test.sin_low.next = self.sin_low.val();
        self.test.katakana.next = self.options.katakana.val();
        self.test.in_last_cell.next = self.cursor.in_last_cell.val();
        self.test.ready.next = self.parser.ready.val();

        self.timer.byte_taken.next = self.valid.val() && self.parser.ready.val() && !self.test.active.val();
        self.timer.op.next = self.parser.op.val();
        self.timer.slow.next =
            self.cursor.scrolled.val() || (self.parser.op.val() == Op::GlyphPattern && !self.wants_pattern.val());
        self.timer.upwards.next = self.cursor.order.val().rows.any();

        self.ready.next = self.parser.ready.val();
        self.busy.next = !self.parser.ready.val() || self.test.valid.val() || self.timer.hold.val();
        self.initialising.next = self.parser.initialising.val();
        self.state.next = self.parser.state.val();
        self.level.next = self.options.level.val();

        self.place.next = self.cursor.place.val();
        self.write.next = self.cursor.write.val();
        self.content.next.katakana = self.options.katakana.val();
        if self.cursor.stores_character.val() {
            self.content.next.code = self.parser.code.val();
        } else {
            self.content.next.code = 0x20.into();
        }
        self.start_move.next = self.cursor.start_move.val();
        self.order.next = self.cursor.order.val();
        self.code.next = self.parser.code.val();
        self.glyph_command.next.choose = self.parser.execute.val() && self.parser.op.val() == Op::GlyphCode;
        self.glyph_command.next.pattern = self.parser.execute.val() && self.parser.op.val() == Op::GlyphPattern;
        self.glyph_command.next.forget_all = self.parser.execute.val() && self.parser.op.val() == Op::Initialise;
        self.look.next = self.options.look.val();
    }
}
