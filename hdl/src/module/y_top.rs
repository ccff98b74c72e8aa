use super::HostPort;
use crate::Design;
use crate::command::y::{TICK, YDecoder};
use crate::console::Console;
use crate::font::YFont;
use crate::glass::Scan;
use crate::host::{Jumpers, YPorts};
use crate::parts::{PowerOn, Synchronizer, Ticker};
use crate::port::{GlassPins, Top, TopPorts};
use crate::prelude::*;
use crate::screen::YScreen;

/// A Y-series module, from host pins to glass pins.
#[derive(LogicBlock, Settle, Top)]
pub struct YTop {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, Bits<8>>,
    pub wr_n: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    pub sin: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub flash_miso: Signal<In, Bit>,
    pub jumpers: Signal<In, Bits<6>>,
    pub uart_rx: Signal<In, Bit>,
    pub pbusy: Signal<Out, Bit>,
    pub sbusy: Signal<Out, Bit>,
    pub flash_cs_n: Signal<Out, Bit>,
    pub flash_sck: Signal<Out, Bit>,
    pub flash_mosi: Signal<Out, Bit>,
    pub glass: Signal<Out, GlassPins>,
    pub idle: Signal<Out, Bit>,
    pub state: Signal<Out, Bits<5>>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,

    power_on: PowerOn,
    time_base: Ticker,
    links: Jumpers,
    reset_line: Synchronizer,
    ports: YPorts,
    decoder: YDecoder,
    screen: YScreen,
    scan: Scan,
    console: Vec<Console>,
    testing: Signal<Local, Bit>,
    synchronous: Signal<Local, Bit>,
    /// Neither power-on nor /RESET. The scan does not depend on it.
    running: DFF<Bit>,
    has_sync_port: Constant<Bit>,
    _ports: TopPorts,
}

impl YTop {
    pub fn new(design: &Design) -> Self {
        let font = YFont::new(design);
        let parts = Parts {
            power_on: PowerOn::new(design.clock()),
            time_base: Ticker::new(design.clock().cycles_at_least(TICK)),
            links: Jumpers::new(design),
            ports: YPorts::new(design),
            decoder: YDecoder::new(design, &font),
            screen: YScreen::new(design, &font),
            scan: Scan::new(design),
            console: Console::if_wanted(design),
            has_sync_port: Constant::new(design.module().host_ports.contains(&HostPort::Sync)),
            reset_line: Synchronizer::default(),
        };
        Self::assemble(design, parts)
    }
}

impl Logic for YTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, time_base, links, reset_line, ports, decoder, screen, scan, running);
        self.reset_line.line.next = !self.reset_n.val();
        self.running.d.next = self.power_on.awake.val() && !self.reset_line.level.val();
        self.links.pins.next = self.jumpers.val();
        self.links.load.next = self.decoder.load_jumpers.val();
        self.testing.next = !self.links.open.val().get_bit(2);
        self.synchronous.next = self.has_sync_port.val() && !self.links.open.val().get_bit(3);

        self.ports.reset.next = !self.running.q.val();
        self.ports.bus.next = self.d.val();
        self.ports.wr_n.next = self.wr_n.val();
        self.ports.sin.next = self.sin.val();
        self.ports.sck.next = self.sck.val();
        self.ports.rate.next = self.links.open.val().get_bits::<2>(0);
        self.ports.synchronous.next = self.synchronous.val();
        self.ports.serial_out.next = self.decoder.serial_out.val();
        self.ports.core_busy.next = !self.decoder.ready.val();
        self.ports.ready.next = self.decoder.ready.val();
        self.ports.reply.next = self.decoder.reply.val();
        self.ports.reply_valid.next = self.decoder.reply_valid.val();

        self.decoder.tick.next = self.time_base.tick.val();
        self.decoder.reset.next = !self.running.q.val();
        self.decoder.testing.next = self.testing.val();
        self.decoder.synchronous.next = self.synchronous.val();
        self.decoder.data.next = self.ports.data.val();
        self.decoder.valid.next = self.ports.valid.val();
        self.decoder.reply_ready.next = self.ports.reply_ready.val();
        self.decoder.moving.next = self.screen.moving.val();
        self.decoder.font_byte.next = self.screen.font_byte.val();
        self.decoder.flash_miso.next = self.flash_miso.val();

        self.screen.tick.next = self.time_base.tick.val();
        self.screen.edit.next = self.decoder.edit.val();
        self.screen.content.next = self.decoder.content.val();
        self.screen.order.next = self.decoder.order.val();
        self.screen.look.next = self.decoder.look.val();
        self.screen.test.next = self.testing.val();
        self.screen.access.next = self.decoder.access.val();
        self.screen.request.next = self.scan.request.val();
        self.screen.between_frames.next = self.scan.between_frames.val();

        self.scan.awake.next = self.power_on.awake.val();
        self.scan.level.next = self.decoder.level.val();
        self.scan.power.next = self.decoder.power.val();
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
            self.console[only].byte_dropped.next = self.ports.serial_fault.val() || self.ports.overflow.val();
            self.console[only].serial_error.next = self.ports.serial_fault.val();
            self.console[only].space.next = self.ports.space.val();
            self.console[only].on_offer.next = self.ports.on_offer.val();
            self.console[only].in_reset.next = !self.running.q.val();
            self.console[only].display_on.next = self.decoder.power.val() && !self.decoder.look.val().all_off;
            self.console[only].strobe_n.next = self.wr_n.val();

            self.console[only].text_ready.next = self.decoder.ready.val() && !self.ports.valid.val();
            if !self.ports.valid.val() {
                self.decoder.data.next = self.console[only].text.val();
            }
            self.decoder.valid.next = self.ports.valid.val() || self.console[only].text_valid.val();
            self.ports.core_busy.next = !self.decoder.ready.val() && !self.console[only].wrote_last.val();

            self.console[only].glass.next = self.scan.pins.val();
            self.console[only].between_frames.next = self.scan.between_frames.val();
            self.console[only].level.next = self.decoder.level.val();
            self.console[only].request.next = self.scan.request.val();
            self.console[only].screen_dot.next = self.screen.dot.val();
            self.scan.dot.next = self.console[only].dot.val();
            self.scan.power.next = self.decoder.power.val() || self.console[only].power.val();
        }

        self.pbusy.next = self.ports.pbusy.val();
        self.sbusy.next = self.ports.sbusy.val();
        self.flash_cs_n.next = self.decoder.flash.val().cs_n;
        self.flash_sck.next = self.decoder.flash.val().sck;
        self.flash_mosi.next = self.decoder.flash.val().mosi;
        self.glass.next = self.scan.pins.val();
        self.idle.next = self.ports.idle.val() && self.scan.settled.val();
        self.state.next = bit_cast::<5, 3>(self.decoder.state.val().into());
    }
}
