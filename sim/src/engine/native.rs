use relight_hdl::{Design, Pins, Stepper};

use super::Engine;

pub struct Native {
    design: Design,
    blocks: Stepper,
}

impl Native {
    pub fn new(design: &Design) -> Self {
        Self { design: design.clone(), blocks: Stepper::new(design) }
    }
}

impl Engine for Native {
    fn drive(&mut self, inputs: Pins) -> Pins {
        self.blocks.drive(inputs)
    }

    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins) {
        self.blocks.run(cycles, watch)
    }

    fn restart(&mut self) {
        *self = Self::new(&self.design);
    }
}
