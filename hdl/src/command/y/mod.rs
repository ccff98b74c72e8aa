//! The Y series' decoder.

mod chooser;
mod editor;
mod grammar;
mod options;
mod parser;
mod pen;
mod ram_glyphs;
mod reporter;
mod slider;
mod timed;
mod writer;

use relight_constraints::Time;

pub use parser::YState;

use self::grammar::YOp;
use self::options::YOptions;
use self::parser::{Kept, YParser};
use self::reporter::Reporter;
use self::timed::TimedCommands;
use self::writer::Writer;
use crate::Design;
use crate::flash::{FlashPins, FontStore};
use crate::font::YFont;
use crate::parts::assemble;
use crate::prelude::*;
use crate::screen::{GlyphAccess, Move, YCell, YEdit, YLook};

/// The time base. It divides every time in the command set.
pub const TICK: Time = Time::us(50);
/// The unit of the Y series' Wait.
pub const WAIT_UNIT: Time = Time::ms(500);
/// The unit of the Y series' blinking and scroll speed.
pub const BLINK_UNIT: Time = Time::us(13_500);

pub const fn ticks(time: Time) -> u64 {
    time.as_ps() / TICK.as_ps()
}

/// Runs a stream of host bytes against a `YScreen` and the flash. In test mode it takes them and drops them.
#[derive(LogicBlock, Settle)]
pub struct YDecoder {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub reset: Signal<In, Bit>,
    pub testing: Signal<In, Bit>,
    pub synchronous: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub reply: Signal<Out, Bits<8>>,
    pub reply_valid: Signal<Out, Bit>,
    pub reply_ready: Signal<In, Bit>,
    pub serial_out: Signal<Out, Bit>,
    pub load_jumpers: Signal<Out, Bit>,
    pub state: Signal<Out, YState>,
    pub level: Signal<Out, Bits<3>>,
    pub power: Signal<Out, Bit>,
    pub edit: Signal<Out, YEdit>,
    pub content: Signal<Out, YCell>,
    pub order: Signal<Out, Move>,
    pub look: Signal<Out, YLook>,
    pub moving: Signal<In, Bit>,
    pub access: Signal<Out, GlyphAccess>,
    pub font_byte: Signal<In, Bits<8>>,
    pub flash_miso: Signal<In, Bit>,
    pub flash: Signal<Out, FlashPins>,

    parser: YParser,
    writer: Writer,
    options: YOptions,
    timed: TimedCommands,
    reporter: Reporter,
    font: FontStore,
    op: Signal<Local, YOp>,
    initialise: Signal<Local, Bit>,
    transmitting: DFF<Bit>,
    /// Loading the font after a reset is not storing one.
    font_from_host: DFF<Bit>,
}

impl YDecoder {
    pub fn new(design: &Design, font: &YFont) -> Self {
        let geometry = design.module().geometry;
        assemble! {
            parser: YParser::new(geometry),
            writer: Writer::new(geometry, font),
            reporter: Reporter::new(design),
            timed: TimedCommands::new(design),
            font: FontStore::new(design);
            clock, tick, reset, testing, synchronous, data, valid, ready, reply, reply_valid, reply_ready, serial_out,
            load_jumpers, state, level, power, edit, content, order, look, moving, access, font_byte, flash_miso, flash,
            options, op, initialise, transmitting, font_from_host
        }
    }
}

impl Logic for YDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, parser, writer, options, timed, reporter, font);
        dff_setup!(self, clock, transmitting, font_from_host);
        self.parser.reset.next = self.reset.val();
        self.parser.data.next = self.data.val();
        self.parser.valid.next = self.valid.val() && !self.testing.val();
        self.parser.working.next =
            self.writer.busy.val() || self.timed.busy.val() || self.reporter.busy.val() || self.font.busy.val();
        self.parser.glyphs_wanted.next = self.writer.glyphs_wanted.val();
        self.parser.font_wanted.next = self.font.wants_more.val();
        self.parser.synchronous.next = self.synchronous.val();
        self.op.next = self.parser.op.val();
        self.initialise.next = self.op.val() == YOp::Initialise || self.op.val() == YOp::Reset;

        if self.op.val() == YOp::EnterSerialOut {
            self.transmitting.d.next = !self.synchronous.val();
        } else if self.op.val() == YOp::LeaveSerialOut || self.initialise.val() {
            self.transmitting.d.next = false;
        }
        if self.op.val() == YOp::FontBegin {
            self.font_from_host.d.next = true;
        } else if self.initialise.val() {
            self.font_from_host.d.next = false;
        }

        // Some commands are also a plainer one to the writer, and a status display prints through it.
        if self.op.val() == YOp::FontBegin || (self.op.val() == YOp::EnterSerialOut && !self.synchronous.val()) {
            self.writer.op.next = YOp::Clear;
        } else if self.op.val() == YOp::ShowVersion || self.op.val() == YOp::ShowSum {
            self.writer.op.next = YOp::Home;
        } else if self.reporter.print.val() {
            self.writer.op.next = YOp::Print;
        } else {
            self.writer.op.next = self.op.val();
        }
        if self.reporter.showing.val() {
            self.writer.code.next = self.reporter.data.val();
        } else {
            self.writer.code.next = self.parser.code.val();
        }
        self.writer.tick.next = self.tick.val();
        self.writer.initialise.next = self.initialise.val();
        self.writer.kept.next = self.parser.kept.val();
        self.writer.moving.next = self.moving.val();

        self.options.initialise.next = self.initialise.val();
        self.options.op.next = self.op.val();
        self.options.code.next = self.parser.code.val();
        self.options.kept.next = self.parser.kept.val();
        self.options.byte_taken.next = self.valid.val() && self.parser.ready.val();
        self.options.storing_font.next =
            self.font_from_host.q.val() && (self.font.wants_more.val() || self.font.busy.val());
        self.options.display_blinking.next = self.timed.blinking.val();
        self.options.blinked_off.next = self.timed.blinked_off.val();

        self.timed.tick.next = self.tick.val();
        self.timed.initialise.next = self.initialise.val();
        self.timed.op.next = self.op.val();
        self.timed.code.next = self.parser.code.val();
        self.timed.kept.next = self.parser.kept.val();

        self.reporter.initialise.next = self.initialise.val();
        self.reporter.op.next = self.op.val();
        self.reporter.code.next = self.parser.code.val();
        self.reporter.kept.next = self.parser.kept.val();
        self.reporter.font_byte.next = self.font_byte.val();
        self.reporter.reply_ready.next = self.reply_ready.val();
        self.reporter.printing.next = self.writer.busy.val();

        self.font.reset.next = self.reset.val();
        self.font.put.next = self.op.val() == YOp::FontByte;
        self.font.data.next = self.parser.code.val();
        self.font.font_byte.next = self.font_byte.val();
        self.font.miso.next = self.flash_miso.val();

        if self.reporter.busy.val() {
            self.access.next = self.reporter.access.val();
        } else if self.writer.access.val().write {
            self.access.next = self.writer.access.val();
        } else {
            self.access.next = self.font.access.val();
        }
        self.ready.next = self.parser.ready.val();
        self.reply.next = self.reporter.data.val();
        self.reply_valid.next = self.reporter.reply_valid.val();
        self.serial_out.next = self.transmitting.q.val();
        self.load_jumpers.next = self.op.val() == YOp::Reset;
        self.state.next = self.parser.state.val();
        self.level.next = self.options.level.val();
        self.power.next = self.options.power.val();
        self.edit.next = self.writer.edit.val();
        self.content.next = self.writer.content.val();
        self.order.next = self.writer.order.val();
        self.look.next = self.options.look.val();
        self.flash.next = self.font.pins.val();
    }
}
