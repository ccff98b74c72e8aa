use crate::prelude::*;
use crate::settle::{Action, Field, News, clocked, held_in_reset, set};

/// A flip-flop that `reset` clears at once, for a domain whose clock may never come.
#[derive(LogicBlock, Traced, Default)]
pub struct ResetDff<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
}

impl<T: Synth> Logic for ResetDff<T> {
    fn update(&mut self) {
        if self.reset.val() {
            self.q.next = T::default();
        } else if self.clock.pos_edge() {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let zero = T::default().verilog();
        Verilog::Custom(format!(
            "initial q = {zero:x};\nalways @(posedge clock or posedge reset) if (reset) q <= {zero:x}; else q <= d;\n"
        ))
    }
}

impl<T: Synth> Field for ResetDff<T> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        if self.reset.next {
            clocked(action, &mut self.clock, || News::NONE) | held_in_reset(action, &mut self.q)
        } else {
            clocked(action, &mut self.clock, || set(&mut self.q, self.d.next))
        }
    }
}
