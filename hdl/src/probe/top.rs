use relight_constraints::tube::ChainLengths;

use super::console::Console;
use crate::Design;
use crate::glass::ProbeScan;
use crate::parts::PowerOn;
use crate::port::{GlassPins, Top, TopPorts};
use crate::prelude::*;

/// The probe image. It has no host ports.
#[derive(LogicBlock, Settle, Top)]
pub struct ProbeTop {
    pub clock: Signal<In, Clock>,
    pub button_j: Signal<In, Bit>,
    pub button_k: Signal<In, Bit>,
    pub button_back: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub glass: Signal<Out, GlassPins>,
    pub idle: Signal<Out, Bit>,

    power_on: PowerOn,
    console: Console,
    scan: ProbeScan,
    _ports: TopPorts,
}

impl ProbeTop {
    pub fn new(design: &Design, lengths: ChainLengths) -> Self {
        let parts = Parts {
            power_on: PowerOn::new(design.clock()),
            console: Console::new(design.clock(), lengths.total()),
            scan: ProbeScan::new(design),
        };
        Self::assemble(design, parts)
    }
}

impl Logic for ProbeTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, console, scan);
        self.console.awake.next = self.power_on.awake.val();
        self.console.button_j.next = self.button_j.val();
        self.console.button_k.next = self.button_k.val();
        self.console.button_back.next = self.button_back.val();
        self.console.rx.next = self.uart_rx.val();
        self.scan.awake.next = self.power_on.awake.val();
        self.scan.pair.next = self.console.pair.val();

        self.uart_tx.next = self.console.tx.val();
        self.glass.next = self.scan.pins.val();
        self.idle.next = self.console.idle.val() && self.scan.settled.val();
    }
}
