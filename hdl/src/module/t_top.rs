use crate::Design;
use crate::command::t::{Dialect, TDecoder, TICK};
use crate::console::Console;
use crate::glass::Scan;
use crate::host::{Jumpers, TPorts};
use crate::parts::{PowerOn, Ticker};
use crate::port::{GlassPins, Top, TopPorts};
use crate::prelude::*;
use crate::screen::TScreen;

/// A T-series module, from host pins to glass pins.
#[derive(LogicBlock, Settle, Top)]
pub struct TTop {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, Bits<8>>,
    pub wr_n: Signal<In, Bit>,
    pub cs_n: Signal<In, Bit>,
    pub sin: Signal<In, Bit>,
    pub jumpers: Signal<In, Bits<6>>,
    pub uart_rx: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub glass: Signal<Out, GlassPins>,
    pub idle: Signal<Out, Bit>,
    pub state: Signal<Out, Bits<5>>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,

    power_on: PowerOn,
    time_base: Ticker,
    links: Jumpers,
    ports: TPorts,
    decoder: TDecoder,
    screen: TScreen,
    scan: Scan,
    console: Vec<Console>,
    _ports: TopPorts,
}

impl TTop {
    pub fn new(design: &Design, dialect: &Dialect) -> Self {
        let parts = Parts {
            power_on: PowerOn::new(design.clock()),
            time_base: Ticker::new(design.clock().cycles_at_least(TICK)),
            links: Jumpers::new(design),
            ports: TPorts::new(design),
            decoder: TDecoder::new(design, dialect),
            screen: TScreen::new(design, dialect),
            scan: Scan::new(design),
            console: Console::if_wanted(design),
        };
        Self::assemble(design, parts)
    }
}

impl Logic for TTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, time_base, links, ports, decoder, screen, scan);
        self.links.pins.next = self.jumpers.val();
        self.links.load.next = self.decoder.initialising.val();

        self.ports.awake.next = self.power_on.awake.val();
        self.ports.bus.next = self.d.val();
        self.ports.wr_n.next = self.wr_n.val();
        self.ports.cs_n.next = self.cs_n.val();
        self.ports.sin.next = self.sin.val();
        self.ports.jumpers.next = self.links.open.val();
        self.ports.core_busy.next = self.decoder.busy.val();
        self.ports.ready.next = self.decoder.ready.val();

        self.decoder.awake.next = self.power_on.awake.val();
        self.decoder.tick.next = self.time_base.tick.val();
        self.decoder.font_jumper_shorted.next = !self.links.open.val().get_bit(5);
        self.decoder.sin_low.next = self.ports.sin_low.val();
        self.decoder.data.next = self.ports.data.val();
        self.decoder.valid.next = self.ports.valid.val();
        self.decoder.code_has_glyph.next = self.screen.code_has_glyph.val();
        self.decoder.wants_pattern.next = self.screen.wants_pattern.val();
        self.decoder.working.next = self.screen.working.val();

        self.screen.tick.next = self.time_base.tick.val();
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

        self.uart_tx.next = true;
        self.led.next = false;
        for only in 0..self.console.len() {
            self.console[only].clock.next = self.clock.val();
            self.console[only].rx.next = self.uart_rx.val();
            self.uart_tx.next = self.console[only].tx.val();
            self.led.next = self.console[only].led.val();
            self.console[only].byte_taken.next = self.ports.valid.val() && self.decoder.ready.val();
            self.console[only].value.next = self.ports.data.val();
            self.console[only].is_command.next = false;
            self.console[only].strobe.next = self.ports.valid.val();
            self.console[only].byte_dropped.next = self.ports.serial_fault.val();
            self.console[only].serial_error.next = self.ports.serial_fault.val();
            self.console[only].space.next = self.ports.sin_low.val();
            self.console[only].on_offer.next = self.ports.on_offer.val();
            self.console[only].in_reset.next = false;
            self.console[only].display_on.next = true;
            self.console[only].strobe_n.next = self.wr_n.val() || self.cs_n.val();

            self.console[only].text_ready.next = self.decoder.ready.val() && !self.ports.valid.val();
            if !self.ports.valid.val() {
                self.decoder.data.next = self.console[only].text.val();
            }
            self.decoder.valid.next = self.ports.valid.val() || self.console[only].text_valid.val();
            self.ports.core_busy.next = self.decoder.busy.val() && !self.console[only].wrote_last.val();

            self.console[only].glass.next = self.scan.pins.val();
            self.console[only].between_frames.next = self.scan.between_frames.val();
            self.console[only].level.next = self.decoder.level.val();
            self.console[only].request.next = self.scan.request.val();
            self.console[only].screen_dot.next = self.screen.dot.val();
            self.scan.dot.next = self.console[only].dot.val();
        }

        self.busy.next = self.ports.busy.val();
        self.glass.next = self.scan.pins.val();
        self.idle.next = self.ports.idle.val() && self.scan.settled.val();
        self.state.next = bit_cast::<5, 3>(self.decoder.state.val().into());
    }
}
