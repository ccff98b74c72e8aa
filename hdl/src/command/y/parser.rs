use relight_constraints::Geometry;

use super::grammar::{self, Rule, YOp};
use crate::parts::{Rom, assemble};
use crate::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum YState {
    Reset,
    Ready,
    Match,
    Fetch,
    Execute,
    Finish,
}

/// The last three parameters that were kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Kept {
    pub last: Bits<8>,
    pub second_last: Bits<8>,
    pub third_last: Bits<8>,
}

/// Turns bytes into operations by the grammar, one at a time. `op` is `Nothing` but for one cycle; `code` and `kept`
/// stand until the next byte. During `reset` it gives `Reset` on every cycle, which is how the other blocks hear of it.
#[derive(LogicBlock, Settle)]
pub struct YParser {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    /// The last operation is still running. It must be high in the cycle after `op`.
    pub working: Signal<In, Bit>,
    // What decides the grammar's three forks.
    pub glyphs_wanted: Signal<In, Bit>,
    pub font_wanted: Signal<In, Bit>,
    pub synchronous: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub op: Signal<Out, YOp>,
    pub code: Signal<Out, Bits<8>>,
    pub kept: Signal<Out, Kept>,
    pub state: Signal<Out, YState>,

    rules: Rom<Rule, 8>,
    stage: DFF<YState>,
    node: DFF<Bits<8>>,
    matched: DFF<YOp>,
    pulse: DFF<YOp>,
    last_byte: DFF<Bits<8>>,
    parameters: DFF<Kept>,
}

impl YParser {
    pub fn new(geometry: Geometry) -> Self {
        assemble! {
            rules: Rom::new(grammar::rules(geometry));
            clock, reset, data, valid, working, glyphs_wanted, font_wanted, synchronous, ready, op, code, kept, state,
            stage, node, matched, pulse, last_byte, parameters
        }
    }
}

impl Logic for YParser {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, rules);
        dff_setup!(self, clock, stage, node, matched, pulse, last_byte, parameters);
        self.rules.address.next = self.node.q.val();
        self.pulse.d.next = YOp::Nothing;
        match self.stage.q.val() {
            YState::Ready => {
                if self.valid.val() {
                    self.last_byte.d.next = self.data.val();
                    self.stage.d.next = YState::Match;
                }
            }
            YState::Match => {
                self.stage.d.next = YState::Fetch;
                self.node.d.next = self.node.q.val() + 1;
                if self.last_byte.q.val() >= self.rules.data.val().low
                    && self.last_byte.q.val() <= self.rules.data.val().high
                {
                    self.node.d.next = self.rules.data.val().node;
                    if self.rules.data.val().op != YOp::Again {
                        self.matched.d.next = self.rules.data.val().op;
                        self.pulse.d.next = self.rules.data.val().op;
                        self.stage.d.next = YState::Execute;
                    }
                }
            }
            YState::Fetch => self.stage.d.next = YState::Match,
            YState::Finish => {
                if !self.working.val() {
                    self.stage.d.next = YState::Ready;
                    if ((self.matched.q.val() == YOp::DefineTo || self.matched.q.val() == YOp::GlyphEnd)
                        && !self.glyphs_wanted.val())
                        || (self.matched.q.val() == YOp::FontByte && !self.font_wanted.val())
                        || (self.matched.q.val() == YOp::EnterSerialOut && self.synchronous.val())
                    {
                        self.node.d.next = self.node.q.val() + 1;
                    }
                }
            }
            _ => self.stage.d.next = YState::Finish,
        }
        if self.pulse.q.val() == YOp::Keep {
            self.parameters.d.next.last = self.last_byte.q.val();
            self.parameters.d.next.second_last = self.parameters.q.val().last;
            self.parameters.d.next.third_last = self.parameters.q.val().second_last;
        }
        if self.reset.val() {
            self.stage.d.next = YState::Reset;
            self.node.d.next = 0.into();
            self.matched.d.next = YOp::Reset;
            self.pulse.d.next = YOp::Reset;
        }

        self.ready.next = self.stage.q.val() == YState::Ready;
        self.op.next = self.pulse.q.val();
        self.code.next = self.last_byte.q.val();
        self.kept.next = self.parameters.q.val();
        self.state.next = self.stage.q.val();
    }
}
