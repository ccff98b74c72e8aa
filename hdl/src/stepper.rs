use crate::settle::{Action, Field, Settle, update_until_settled};
use crate::{Design, Gateware, Pins};

/// A design's blocks, run by themselves with no tool. It starts as at power-on, with every input low.
pub struct Stepper(Box<dyn Stepped>);

impl Stepper {
    pub fn new(design: &Design) -> Self {
        let mut top = design.top();
        update_until_settled(&mut *top);
        top.hold_core_edge();
        Self(top)
    }

    /// Sets every input at once, lets the logic settle, and gives the outputs.
    pub fn drive(&mut self, inputs: Pins) -> Pins {
        self.0.take(inputs)
    }

    /// Gives up to `cycles` clock pulses, stopping after one that changes an output in `watch`. Returns the pulses
    /// given, and the outputs.
    pub fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins) {
        self.0.run(cycles, watch)
    }
}

/// A top whose core clock stays at its rising edge, so that a pulse visits the registers and no logic between them.
/// RustHDL's `update_all` must not run on it after that.
pub(crate) trait Stepped: Gateware {
    fn hold_core_edge(&mut self);
    fn take(&mut self, inputs: Pins) -> Pins;
    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins);
}

impl<T: Gateware + Settle> Stepped for T {
    fn hold_core_edge(&mut self) {
        self.drive_clock(true);
        self.act(Action::Follow);
        self.act(Action::HoldEdges);
    }

    fn take(&mut self, inputs: Pins) -> Pins {
        self.drive(inputs);
        self.step(Action::Follow);
        self.sample()
    }

    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins) {
        let before = self.sample();
        for done in 1..=cycles {
            if self.step(Action::Pulse).has_change() && (self.sample().0 ^ before.0) & watch != 0 {
                return (done, self.sample());
            }
        }
        (cycles, self.sample())
    }
}
