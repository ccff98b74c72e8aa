use crate::prelude::*;
use crate::settle::{Action, Field, News, clocked, set};

/// Brings a level into the clock's domain, two edges late. It starts low, so invert a line that idles high.
#[derive(LogicBlock, Settle, Default)]
pub struct Synchronizer {
    pub clock: Signal<In, Clock>,
    pub line: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    first: KeptDff<Bit>,
    second: KeptDff<Bit>,
}

impl Logic for Synchronizer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, second);
        self.first.d.next = self.line.val();
        self.second.d.next = self.first.q.val();
        self.level.next = self.second.q.val();
    }
}

/// A stage of a synchroniser: a flip-flop that synthesis may not merge with another, copy, retime or pack into a
/// shift register. It is kept even if nothing reads it, so hold its input low where a feature is off.
#[derive(LogicBlock, Traced, Default)]
pub struct KeptDff<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
}

/// The same request, to Xilinx's tools, to Synplify and Gowin's, and to Quartus. Yosys reads `keep` on the process.
const KEPT: &str = r#"(* ASYNC_REG = "TRUE", SHREG_EXTRACT = "NO", syn_preserve = 1, preserve *)"#;

impl<T: Synth> Logic for KeptDff<T> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.q.next = self.d.val();
        }
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let (top_bit, zero) = (T::BITS - 1, T::default().verilog());
        Verilog::Custom(format!(
            "{KEPT} reg [{top_bit}:0] stage;\ninitial stage = {zero:x};\n\
             (* keep *) always @(posedge clock) stage <= d;\nalways @(*) q = stage;\n"
        ))
    }
}

impl<T: Synth> Field for KeptDff<T> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        clocked(action, &mut self.clock, || set(&mut self.q, self.d.next))
    }
}
