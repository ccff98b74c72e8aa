use crate::Design;
use crate::command::u::{BusRegisters, UDecoder};
use crate::console::Console;
use crate::glass::Scan;
use crate::host::{CpuBus, Jumpers};
use crate::parts::{PowerOn, Synchronizer};
use crate::port::{GlassPins, Top, TopPorts};
use crate::prelude::*;
use crate::screen::UScreen;

/// A U-series module, from host pins to glass pins. The data bus is split: a board drives `d0_out` to `d7_out` onto
/// the pins of `d0` to `d7` while `bus_dir` is high, and likewise `sio_out` onto that of `sio`.
#[derive(LogicBlock, Settle, Top)]
pub struct UTop {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, Bits<8>>,
    pub rs: Signal<In, Bit>,
    pub rw: Signal<In, Bit>,
    pub e: Signal<In, Bit>,
    pub stb: Signal<In, Bit>,
    pub sck: Signal<In, Bit>,
    pub sio: Signal<In, Bit>,
    pub reset_n: Signal<In, Bit>,
    pub jumpers: Signal<In, Bits<6>>,
    pub uart_rx: Signal<In, Bit>,
    pub d_out: Signal<Out, Bits<8>>,
    pub sio_out: Signal<Out, Bit>,
    pub bus_dir: Signal<Out, Bit>,
    pub bus_oe_n: Signal<Out, Bit>,
    pub glass: Signal<Out, GlassPins>,
    pub idle: Signal<Out, Bit>,
    pub state: Signal<Out, Bits<5>>,
    pub uart_tx: Signal<Out, Bit>,
    pub led: Signal<Out, Bit>,

    power_on: PowerOn,
    links: Jumpers,
    reset_line: Synchronizer,
    strobes: CpuBus,
    registers: BusRegisters,
    decoder: UDecoder,
    screen: UScreen,
    scan: Scan,
    console: Vec<Console>,
    resetting: Signal<Local, Bit>,
    testing: Signal<Local, Bit>,
    pin_reset: DFF<Bit>,
    /// The reset pin has been used, which ends `assume-init`.
    was_reset: DFF<Bit>,
    assume_on: Constant<Bit>,
    assume_narrow: Constant<Bit>,
    three_wire: Constant<Bit>,
    _ports: TopPorts,
}

impl UTop {
    pub fn new(design: &Design) -> Self {
        let assumed_width = design.settings().assumed_width();
        let parts = Parts {
            power_on: PowerOn::new(design.clock()),
            links: Jumpers::new(design),
            strobes: CpuBus::new(design),
            screen: UScreen::new(design),
            scan: Scan::new(design),
            console: Console::if_wanted(design),
            assume_on: Constant::new(assumed_width.is_some()),
            assume_narrow: Constant::new(assumed_width == Some(4)),
            three_wire: Constant::new(design.settings().three_wire()),
            reset_line: Synchronizer::default(),
            decoder: UDecoder::default(),
            registers: BusRegisters::default(),
        };
        Self::assemble(design, parts)
    }
}

impl Logic for UTop {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, power_on, links, reset_line, strobes, decoder, screen, scan, pin_reset, was_reset);
        self.reset_line.line.next = !self.reset_n.val() && !self.links.open.val().get_bit(1);
        self.pin_reset.d.next = self.power_on.awake.val() && self.reset_line.level.val();
        self.was_reset.d.next = self.was_reset.q.val() || self.pin_reset.q.val();
        self.resetting.next = !self.power_on.awake.val() || self.pin_reset.q.val();
        self.links.pins.next = self.jumpers.val();
        self.links.load.next = !self.power_on.awake.val();
        self.testing.next = !self.links.open.val().get_bit(2);

        self.strobes.awake.next = self.power_on.awake.val();
        self.strobes.i80.next = !self.links.open.val().get_bit(0);
        self.strobes.d.next = self.d.val();
        self.strobes.rs.next = self.rs.val();
        self.strobes.rw.next = self.rw.val();
        self.strobes.e.next = self.e.val();
        self.strobes.stb.next = self.stb.val();
        self.strobes.sck.next = self.sck.val();
        self.strobes.sio.next = self.sio.val();
        self.strobes.reply.next = self.registers.reply.val();

        self.registers.strobe_ends.next = self.strobes.strobe_ends.val();
        self.registers.counts.next = self.strobes.counts.val();
        self.registers.was_read.next = self.strobes.was_read.val();
        self.registers.reset.next = self.pin_reset.q.val();
        self.registers.starts_narrow.next = self.assume_narrow.val() && !self.was_reset.q.val();
        self.registers.always_wide.next = self.three_wire.val();
        self.registers.rs.next = self.strobes.is_data.val();
        self.registers.bus.next = self.strobes.value.val();
        self.registers.busy_flag.next = self.decoder.busy_flag.val();
        self.registers.ram_data.next = self.screen.host_data.val();

        self.decoder.reset.next = self.resetting.val();
        self.decoder.on_after_reset.next = self.assume_on.val() && !self.pin_reset.q.val();
        self.decoder.sample.next = self.strobes.sample.val();
        self.decoder.arrived.next = self.strobes.arrived.val();
        self.decoder.message.next = self.registers.message.val();
        self.decoder.pointer.next = self.registers.pointer.val();
        self.decoder.clearing.next = self.screen.clearing.val();

        self.screen.cursor.next = self.decoder.cursor.val();
        self.screen.write.next = self.decoder.write.val();
        self.screen.value.next = self.decoder.value.val();
        self.screen.clear.next = self.decoder.clear.val();
        self.screen.erase_glyphs.next = self.resetting.val();
        self.screen.look.next = self.decoder.look.val();
        self.screen.test.next = self.testing.val();
        self.screen.host_clock.next = self.strobes.read_begins.val();
        self.screen.host_pointer.next = self.registers.pointer.val();
        self.screen.request.next = self.scan.request.val();
        self.screen.between_frames.next = self.scan.between_frames.val();

        self.scan.awake.next = self.power_on.awake.val();
        self.scan.level.next = self.decoder.level.val();
        self.scan.power.next = self.decoder.display_on.val() || self.testing.val();
        self.scan.dot.next = self.screen.dot.val();

        self.uart_tx.next = true;
        self.led.next = false;
        for only in 0..self.console.len() {
            self.console[only].clock.next = self.clock.val();
            self.console[only].rx.next = self.uart_rx.val();
            self.uart_tx.next = self.console[only].tx.val();
            self.led.next = self.console[only].led.val();
            self.console[only].byte_taken.next =
                self.decoder.write.val() || self.decoder.is_command.val() || self.decoder.is_brightness.val();
            self.console[only].value.next = self.decoder.value.val();
            self.console[only].is_command.next = self.decoder.is_command.val();
            self.console[only].strobe.next = self.strobes.arrived.val();
            self.console[only].byte_dropped.next =
                self.decoder.write.val() && self.screen.clearing.val() && !self.decoder.cursor.val().in_cg;
            self.console[only].serial_error.next = false;
            self.console[only].space.next = false;
            self.console[only].on_offer.next = false;
            self.console[only].in_reset.next = self.pin_reset.q.val();
            self.console[only].display_on.next = self.decoder.display_on.val() || self.testing.val();
            self.console[only].strobe_n.next = true;

            self.console[only].text_ready.next = !self.decoder.write.val() && !self.screen.clearing.val();
            if self.console[only].text_valid.val() && !self.decoder.write.val() && !self.screen.clearing.val() {
                self.screen.write.next = true;
                self.screen.cursor.next.address = self.console[only].text_address.val();
                self.screen.cursor.next.in_cg = false;
                self.screen.value.next = self.console[only].text.val();
            }

            self.console[only].glass.next = self.scan.pins.val();
            self.console[only].between_frames.next = self.scan.between_frames.val();
            self.console[only].level.next = self.decoder.level.val();
            self.console[only].request.next = self.scan.request.val();
            self.console[only].screen_dot.next = self.screen.dot.val();
            self.scan.dot.next = self.console[only].dot.val();
            self.scan.power.next =
                self.decoder.display_on.val() || self.testing.val() || self.console[only].power.val();
        }

        self.d_out.next = self.strobes.d_out.val();
        self.sio_out.next = self.strobes.sio_out.val();
        self.bus_dir.next = self.strobes.driving.val();
        self.bus_oe_n.next = !self.power_on.awake.val();
        self.glass.next = self.scan.pins.val();
        self.idle.next = self.strobes.idle.val() && !self.decoder.busy_flag.val() && self.scan.settled.val();
        self.state.next = bit_cast::<5, 2>(self.decoder.state.val().into());
    }
}
