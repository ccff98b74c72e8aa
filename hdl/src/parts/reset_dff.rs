use rust_hdl::prelude::*;

use crate::settle::Settle;

/// A flip-flop that `reset` clears at once, for a domain whose clock may never come.
#[derive(LogicBlock, Settle, Default)]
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
