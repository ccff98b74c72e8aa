use rust_hdl::prelude::*;

use crate::settle::Settle;

/// Brings a level into the clock's domain, two edges late. It starts low, so invert a line that idles high.
#[derive(LogicBlock, Settle, Default)]
pub struct Synchronizer {
    pub clock: Signal<In, Clock>,
    pub line: Signal<In, Bit>,
    pub level: Signal<Out, Bit>,
    first: DFF<Bit>,
    second: DFF<Bit>,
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
