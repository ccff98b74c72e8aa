use relight_hdl::{Design, Gateware, Pins, update_until_settled};

use super::Engine;

pub struct Native {
    design: Design,
    top: Box<dyn Gateware>,
}

impl Native {
    pub fn new(design: &Design) -> Self {
        let mut top = design.gateware();
        update_until_settled(&mut *top);
        Self { design: design.clone(), top }
    }
}

impl Engine for Native {
    fn drive(&mut self, inputs: Pins) -> Pins {
        self.top.drive(inputs);
        update_until_settled(&mut *self.top);
        self.top.sample()
    }

    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins) {
        let before = self.top.sample();
        let mut outputs = before;
        let mut done = 0;
        while done < cycles && (outputs.0 ^ before.0) & watch == 0 {
            self.top.pulse();
            outputs = self.top.sample();
            done += 1;
        }
        (done, outputs)
    }

    fn restart(&mut self) {
        *self = Self::new(&self.design);
    }
}
