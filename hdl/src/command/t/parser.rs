use super::dialect::Meaning;
use super::{Dialect, Op};
use crate::parts::{Rom, assemble};
use crate::prelude::*;
use relight_constraints::Geometry;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum TState {
    Start,
    Ready,
    LookUp,
    Decode,
    Execute,
    Finish,
}

/// Turns bytes into operations, one at a time. `op` and `code` stand from the `execute` pulse until the next byte.
/// It starts with an Initialise, and runs another on `restart`, which it reads only when `ready`.
#[derive(LogicBlock, Settle)]
pub struct Parser {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub code_has_glyph: Signal<In, Bit>,
    pub wants_pattern: Signal<In, Bit>,
    /// The last operation is still running. It must be high in the cycle after `execute`.
    pub working: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub op: Signal<Out, Op>,
    pub code: Signal<Out, Bits<8>>,
    /// Of `code`.
    pub meaning: Signal<Out, Meaning>,
    pub execute: Signal<Out, Bit>,
    /// High for the several cycles of an Initialise.
    pub initialising: Signal<Out, Bit>,
    pub state: Signal<Out, TState>,

    meanings: Rom<Meaning, 8>,
    stage: DFF<TState>,
    /// The last operation, which also says what the next byte means.
    last_op: DFF<Op>,
    last_byte: DFF<Bits<8>>,
}

impl Parser {
    pub fn new(geometry: Geometry, dialect: &Dialect) -> Self {
        assemble! {
            meanings: Rom::new((0..=u8::MAX).map(|byte| Meaning::of(geometry, dialect, byte)));
            clock, awake, data, valid, restart, code_has_glyph, wants_pattern, working, ready, op, code, meaning,
            execute, initialising, state, stage, last_op, last_byte
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, meanings);
        dff_setup!(self, clock, stage, last_op, last_byte);
        self.meanings.address.next = self.last_byte.q.val();

        match self.stage.q.val() {
            TState::Start => {
                self.last_op.d.next = Op::Initialise;
                if self.awake.val() {
                    self.stage.d.next = TState::Execute;
                }
            }
            TState::Ready => {
                if self.restart.val() {
                    self.stage.d.next = TState::Start;
                } else if self.valid.val() {
                    self.last_byte.d.next = self.data.val();
                    self.stage.d.next = TState::LookUp;
                }
            }
            TState::LookUp => self.stage.d.next = TState::Decode,
            TState::Decode => {
                self.stage.d.next = TState::Execute;
                match self.last_op.q.val() {
                    Op::Escape => {
                        if self.meanings.data.val().is_control {
                            self.last_op.d.next = Op::Ignore;
                        } else {
                            self.last_op.d.next = self.meanings.data.val().op;
                        }
                    }
                    Op::Define => self.last_op.d.next = Op::GlyphCode,
                    Op::Position => self.last_op.d.next = Op::SetPosition,
                    Op::Luminance => self.last_op.d.next = Op::SetLuminance,
                    Op::Blink => self.last_op.d.next = Op::SetBlink,
                    _ => {
                        if self.wants_pattern.val() {
                            self.last_op.d.next = Op::GlyphPattern;
                        } else if self.code_has_glyph.val() || !self.meanings.data.val().is_control {
                            self.last_op.d.next = Op::Print;
                        } else {
                            self.last_op.d.next = self.meanings.data.val().op;
                        }
                    }
                }
            }
            TState::Execute => self.stage.d.next = TState::Finish,
            _ => {
                if !self.working.val() {
                    self.stage.d.next = TState::Ready;
                }
            }
        }

        self.ready.next = self.stage.q.val() == TState::Ready;
        self.op.next = self.last_op.q.val();
        self.code.next = self.last_byte.q.val();
        self.meaning.next = self.meanings.data.val();
        self.execute.next = self.stage.q.val() == TState::Execute;
        self.initialising.next = self.last_op.q.val() == Op::Initialise
            && (self.stage.q.val() == TState::Execute || self.stage.q.val() == TState::Finish);
        self.state.next = self.stage.q.val();
    }
}
