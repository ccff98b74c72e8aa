use crate::Design;
use crate::parts::{assemble, constant};
use crate::prelude::*;

/// The module's jumpers, 1 for open: built in from the settings, or read from the pins while `load` is high.
#[derive(LogicBlock, Settle)]
pub struct Jumpers {
    pub clock: Signal<In, Clock>,
    pub pins: Signal<In, Bits<6>>,
    pub load: Signal<In, Bit>,
    pub open: Signal<Out, Bits<6>>,
    loaded: DFF<Bits<6>>,
    /// Ones for the jumpers that are read.
    from_pins: Constant<Bits<6>>,
    built_in: Constant<Bits<6>>,
}

impl Jumpers {
    pub fn new(design: &Design) -> Self {
        let from_pins = design.settings().jumpers_read();
        assemble! {
            from_pins: constant(from_pins),
            built_in: constant(design.settings().jumper_levels() & !from_pins);
            clock, pins, load, open, loaded
        }
    }
}

impl Logic for Jumpers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, loaded);
        if self.load.val() {
            self.loaded.d.next = self.pins.val();
        }
        self.open.next = (self.loaded.q.val() & self.from_pins.val()) | self.built_in.val();
    }
}
