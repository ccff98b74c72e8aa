use crate::Design;
use crate::command::t::{Dialect, TDecoder, TICK};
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
    pub busy: Signal<Out, Bit>,
    pub glass: Signal<Out, GlassPins>,
    pub idle: Signal<Out, Bit>,
    pub state: Signal<Out, Bits<5>>,

    power_on: PowerOn,
    time_base: Ticker,
    links: Jumpers,
    ports: TPorts,
    decoder: TDecoder,
    screen: TScreen,
    scan: Scan,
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

        self.busy.next = self.ports.busy.val();
        self.glass.next = self.scan.pins.val();
        self.idle.next = self.ports.idle.val() && self.scan.settled.val();
        self.state.next = bit_cast::<5, 3>(self.decoder.state.val().into());
    }
}
