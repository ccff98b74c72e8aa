use relight_constraints::tube::ChainLengths;
use rust_hdl::prelude::*;

use super::console::Console;
use crate::Design;
use crate::glass::ProbeScan;
use crate::parts::{PowerOn, assemble};
use crate::port::gateware;
use crate::settle::Settle;

/// The probe image. It has no host ports.
#[derive(LogicBlock, Settle)]
pub struct ProbeTop {
    pub clock: Signal<In, Clock>,
    pub button_j: Signal<In, Bit>,
    pub button_k: Signal<In, Bit>,
    pub button_back: Signal<In, Bit>,
    pub uart_rx: Signal<In, Bit>,
    pub uart_tx: Signal<Out, Bit>,
    pub glass_clock: Signal<Out, Bit>,
    pub glass_data: Signal<Out, Bit>,
    pub grid_data: Signal<Out, Bit>,
    pub glass_latch: Signal<Out, Bit>,
    pub glass_blank: Signal<Out, Bit>,
    pub hv_enable: Signal<Out, Bit>,
    pub heartbeat: Signal<Out, Bit>,
    pub filament_a: Signal<Out, Bit>,
    pub filament_b: Signal<Out, Bit>,
    pub idle: Signal<Out, Bit>,

    power_on: PowerOn,
    console: Console,
    scan: ProbeScan,
}

gateware!(
    ProbeTop,
    inputs: [button_j, button_k, button_back, uart_rx],
    outputs: [
        uart_tx, glass_clock, glass_data, grid_data, glass_latch, glass_blank, hv_enable, heartbeat, filament_a,
        filament_b, idle
    ]
);

impl ProbeTop {
    pub fn new(design: &Design, lengths: ChainLengths) -> Self {
        assemble! {
            console: Console::new(design.clock(), lengths.total()),
            scan: ProbeScan::new(design.tube(), design.schedule(), lengths);
            clock, button_j, button_k, button_back, uart_rx, uart_tx, glass_clock, glass_data, grid_data, glass_latch,
            glass_blank, hv_enable, heartbeat, filament_a, filament_b, idle, power_on
        }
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
        self.glass_clock.next = self.scan.pins.val().clock;
        self.glass_data.next = self.scan.pins.val().data;
        self.grid_data.next = self.scan.pins.val().grid_data;
        self.glass_latch.next = self.scan.pins.val().latch;
        self.glass_blank.next = self.scan.pins.val().blank;
        self.hv_enable.next = self.scan.pins.val().hv_enable;
        self.heartbeat.next = self.scan.pins.val().heartbeat;
        self.filament_a.next = self.scan.pins.val().filament_a;
        self.filament_b.next = self.scan.pins.val().filament_b;
        self.idle.next = self.console.idle.val() && self.scan.settled.val();
    }
}
