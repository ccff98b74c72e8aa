use rust_hdl::prelude::*;

use super::DataBus;
use crate::Design;
use crate::command::t::{Dialect, TDecoder, TICK};
use crate::glass::Scan;
use crate::host::{Jumpers, TPorts};
use crate::parts::{Counter, PowerOn, assemble};
use crate::port::gateware;
use crate::screen::TScreen;
use crate::settle::Settle;

/// A T-series module, from host pins to glass pins.
#[derive(LogicBlock, Settle)]
pub struct TTop {
    pub clock: Signal<In, Clock>,
    pub d0: Signal<In, Bit>,
    pub d1: Signal<In, Bit>,
    pub d2: Signal<In, Bit>,
    pub d3: Signal<In, Bit>,
    pub d4: Signal<In, Bit>,
    pub d5: Signal<In, Bit>,
    pub d6: Signal<In, Bit>,
    pub d7: Signal<In, Bit>,
    pub wr_n: Signal<In, Bit>,
    pub cs_n: Signal<In, Bit>,
    pub sin: Signal<In, Bit>,
    pub jumpers: Signal<In, Bits<6>>,
    pub busy: Signal<Out, Bit>,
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
    pub state: Signal<Out, Bits<5>>,

    power_on: PowerOn,
    time_base: Counter<16>,
    links: Jumpers,
    ports: TPorts,
    decoder: TDecoder,
    screen: TScreen,
    scan: Scan,
    bus: Signal<Local, DataBus>,
}

gateware!(
    TTop,
    inputs: [d0, d1, d2, d3, d4, d5, d6, d7, wr_n, cs_n, sin, jumpers],
    outputs: [
        busy, glass_clock, glass_data, grid_data, glass_latch, glass_blank, hv_enable, heartbeat, filament_a,
        filament_b, idle, state
    ]
);

impl TTop {
    pub fn new(design: &Design, dialect: &Dialect) -> Self {
        assemble! {
            time_base: Counter::new(design.clock().cycles_at_least(TICK)),
            links: Jumpers::new(design),
            ports: TPorts::new(design),
            decoder: TDecoder::new(design, dialect),
            screen: TScreen::new(design, dialect),
            scan: Scan::new(design.tube(), design.schedule());
            clock, d0, d1, d2, d3, d4, d5, d6, d7, wr_n, cs_n, sin, jumpers, busy, glass_clock, glass_data, grid_data,
            glass_latch, glass_blank, hv_enable, heartbeat, filament_a, filament_b, idle, state, power_on, bus
        }
    }
}

impl Logic for TTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, time_base, links, ports, decoder, screen, scan);
        self.time_base.step.next = true;
        self.time_base.restart.next = false;
        self.links.pins.next = self.jumpers.val();
        self.links.load.next = self.decoder.initialising.val();

        self.bus.next.d0 = self.d0.val();
        self.bus.next.d1 = self.d1.val();
        self.bus.next.d2 = self.d2.val();
        self.bus.next.d3 = self.d3.val();
        self.bus.next.d4 = self.d4.val();
        self.bus.next.d5 = self.d5.val();
        self.bus.next.d6 = self.d6.val();
        self.bus.next.d7 = self.d7.val();
        self.ports.awake.next = self.power_on.awake.val();
        self.ports.bus.next = self.bus.val().into();
        self.ports.wr_n.next = self.wr_n.val();
        self.ports.cs_n.next = self.cs_n.val();
        self.ports.sin.next = self.sin.val();
        self.ports.jumpers.next = self.links.open.val();
        self.ports.core_busy.next = self.decoder.busy.val();
        self.ports.ready.next = self.decoder.ready.val();

        self.decoder.awake.next = self.power_on.awake.val();
        self.decoder.tick.next = self.time_base.at_last.val();
        self.decoder.katakana_by_default.next = !self.links.open.val().get_bit(5);
        self.decoder.sin_low.next = self.ports.sin_low.val();
        self.decoder.data.next = self.ports.data.val();
        self.decoder.valid.next = self.ports.valid.val();
        self.decoder.code_has_glyph.next = self.screen.code_has_glyph.val();
        self.decoder.wants_pattern.next = self.screen.wants_pattern.val();
        self.decoder.working.next = self.screen.working.val();

        self.screen.tick.next = self.time_base.at_last.val();
        self.screen.cursor.next = self.decoder.place.val();
        self.screen.write.next = self.decoder.write.val();
        self.screen.content.next = self.decoder.content.val();
        self.screen.start_move.next = self.decoder.start_move.val();
        self.screen.order.next = self.decoder.order.val();
        self.screen.code.next = self.decoder.code.val();
        self.screen.glyph_command.next = self.decoder.glyph_command.val();
        self.screen.look.next = self.decoder.look.val();
        self.screen.request.next = self.scan.request.val();
        self.screen.between_frames.next = self.scan.between_frames.val();

        self.scan.awake.next = self.power_on.awake.val();
        self.scan.level.next = self.decoder.level.val();
        self.scan.power.next = true;
        self.scan.dot.next = self.screen.dot.val();

        self.busy.next = self.ports.busy.val();
        self.glass_clock.next = self.scan.pins.val().clock;
        self.glass_data.next = self.scan.pins.val().data;
        self.grid_data.next = self.scan.pins.val().grid_data;
        self.glass_latch.next = self.scan.pins.val().latch;
        self.glass_blank.next = self.scan.pins.val().blank;
        self.hv_enable.next = self.scan.pins.val().hv_enable;
        self.heartbeat.next = self.scan.pins.val().heartbeat;
        self.filament_a.next = self.scan.pins.val().filament_a;
        self.filament_b.next = self.scan.pins.val().filament_b;
        self.idle.next = self.ports.idle.val() && self.scan.settled.val();
        self.state.next = bit_cast::<5, 3>(self.decoder.state.val().into());
    }
}
