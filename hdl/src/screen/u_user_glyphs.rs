use rust_hdl::prelude::*;

use crate::parts::{Counter, Ram, assemble};
use crate::settle::Settle;

/// The U series' CG RAM: eight glyphs of eight five-dot rows, the leftmost dot in bit 4. There is one copy for the
/// scan and one for the host. `erase` starts a sweep of zeros, during which a `write` is lost.
#[derive(LogicBlock, Settle)]
pub struct UUserGlyphs {
    pub clock: Signal<In, Clock>,
    pub erase: Signal<In, Bit>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<6>>,
    pub write_row: Signal<In, Bits<5>>,
    pub scan_address: Signal<In, Bits<6>>,
    pub scan_row: Signal<Out, Bits<5>>,
    pub host_clock: Signal<In, Clock>,
    pub host_address: Signal<In, Bits<6>>,
    pub host_row: Signal<Out, Bits<5>>,
    pub erasing: Signal<Out, Bit>,

    scan_copy: Ram<Bits<5>, 6>,
    host_copy: Ram<Bits<5>, 6>,
    sweep: Counter<6>,
    address: Signal<Local, Bits<6>>,
    row: Signal<Local, Bits<5>>,
    sweeping: DFF<Bit>,
}

impl Default for UUserGlyphs {
    fn default() -> Self {
        assemble! {
            sweep: Counter::new(64);
            clock, erase, write, write_address, write_row, scan_address, scan_row, host_clock, host_address, host_row,
            erasing, scan_copy, host_copy, address, row, sweeping
        }
    }
}

impl Logic for UUserGlyphs {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, scan_copy, host_copy, sweep, sweeping);
        self.sweep.restart.next = self.erase.val();
        self.sweep.step.next = self.sweeping.q.val();
        self.sweeping.d.next = self.erase.val() || (self.sweeping.q.val() && !self.sweep.at_last.val());
        self.erasing.next = self.sweeping.q.val();
        if self.sweeping.q.val() {
            self.address.next = self.sweep.count.val();
            self.row.next = 0.into();
        } else {
            self.address.next = self.write_address.val();
            self.row.next = self.write_row.val();
        }

        self.scan_copy.write.next = self.write.val() || self.sweeping.q.val();
        self.scan_copy.write_address.next = self.address.val();
        self.scan_copy.write_data.next = self.row.val();
        self.scan_copy.read_clock.next = self.clock.val();
        self.scan_copy.address.next = self.scan_address.val();
        self.scan_row.next = self.scan_copy.data.val();

        self.host_copy.write.next = self.write.val() || self.sweeping.q.val();
        self.host_copy.write_address.next = self.address.val();
        self.host_copy.write_data.next = self.row.val();
        self.host_copy.read_clock.next = self.host_clock.val();
        self.host_copy.address.next = self.host_address.val();
        self.host_row.next = self.host_copy.data.val();
    }
}
