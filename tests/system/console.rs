//! The console, at its pins: what it reports is held against the tube model and against what the host sent.

use fastrand::Rng;
use relight::capture::console::{self as computer, Monitor, View};
use relight::constraints::Time;
use relight::hdl::console::protocol::{self, ASK, Order, PACKET_BYTES};
use relight::hdl::module::{CU205, CU20029, CU24043, CU40025};
use relight::hdl::{Bus, Design, HostPort, Module, Parity, port};
use relight::sim::host::{BusCycles, SerialFormat, Waveform, WriteTiming};
use relight::sim::{Bench, EngineKind, Picture, Script, Session, console};

use crate::common::{self, send};
use crate::waves;
use crate::wirings::wired;

/// Two pictures a second.
const PICTURE_TIME: Time = Time::ms(500);
const SERIES: [&Module; 3] = [&CU20029, &CU40025, &CU24043];
const U_START: &str = "cmd 38 cmd 0C cmd 01";

/// A host, a board, and a computer on its console.
struct Rig {
    session: Session,
    monitor: Monitor,
}

impl Rig {
    fn new(module: &'static Module) -> Self {
        Self::on(common::bench(&common::design(module, "console=on")))
    }

    fn on(bench: Bench) -> Self {
        Self { monitor: Monitor::new(bench.design()), session: Session::new(bench, HostPort::Parallel).unwrap() }
    }

    fn bench(&mut self) -> &mut Bench {
        self.session.bench()
    }

    fn send(&mut self, script: &str) -> &mut Self {
        send(&mut self.session, script);
        self
    }

    fn write(&mut self, text: &str) -> &mut Self {
        let script = Script::from_text(self.bench().design(), text).unwrap();
        self.session.run(&script).unwrap();
        self
    }

    /// Sends bytes to the console, and passes over the reports that they ask for.
    fn order(&mut self, bytes: &[u8]) -> &mut Self {
        console::send(self.bench(), bytes).unwrap();
        self.answer();
        self
    }

    /// What the console sends until it falls silent.
    fn answer(&mut self) -> Vec<u8> {
        let (bench, mut bytes) = (self.session.bench(), Vec::new());
        let (deadline, pause) = (bench.now() + PICTURE_TIME * 2, bench.design().schedule().frame_time() * 2);
        loop {
            bench.wait(pause).unwrap();
            let more = bench.take_console_bytes();
            if more.is_empty() {
                return bytes;
            }
            assert!(bench.now() < deadline, "the console does not stop");
            bytes.extend(more);
        }
    }

    fn view(&mut self) -> View {
        self.bench().snap().unwrap();
        let bench = self.session.bench();
        let deadline = bench.now() + PICTURE_TIME;
        console::send(bench, &[ASK]).unwrap();
        while bench.now() < deadline {
            bench.wait(Time::ms(1)).unwrap();
            if let Some(view) = self.monitor.feed(&bench.take_console_bytes()).unwrap().pop() {
                assert_eq!(bench.violations(), []);
                return view;
            }
        }
        panic!("no report within {PICTURE_TIME}");
    }

    /// The console's picture, which must be the tube model's. The screen must be still.
    #[track_caller]
    fn picture(&mut self) -> Picture {
        let (rebuilt, lit) = (self.view().picture.unwrap(), self.bench().snap().unwrap());
        assert_eq!((&rebuilt.text, rebuilt.power), (&lit.text, lit.power), "{}", self.bench().design().profile().name);
        for (rebuilt, lit) in rebuilt.cells.iter().flatten().zip(lit.cells.iter().flatten()) {
            assert_eq!((rebuilt.dots, rebuilt.underline), (lit.dots, lit.underline));
            assert!((rebuilt.level - lit.level).abs() < 2e-4, "{rebuilt:?} and {lit:?}");
        }
        rebuilt
    }

    #[track_caller]
    fn diagnoses(&mut self, parts: &[&str]) -> View {
        let view = self.view();
        assert_eq!(view.diagnosis.len(), 1, "{:?}", view.diagnosis);
        assert!(parts.iter().all(|part| view.diagnosis[0].contains(part)), "{:?}", view.diagnosis);
        view
    }
}

fn meanings(view: &View) -> Vec<&str> {
    view.traffic.entries.iter().map(|entry| entry.meaning.as_str()).collect()
}

#[test]
fn the_picture_is_the_tube_s_with_its_glyphs_underlines_and_greys() {
    let mut t = Rig::new(&CU20029);
    assert_eq!(t.write("Hello\nworld").send("1B 4C 40").picture().trimmed_text(), ["Hello", "world"]);

    let mut u = Rig::new(&CU40025);
    let picture = u.send(&format!("{U_START} cmd 40 15 0A 15 0A 15 0A 15 cmd 80 00 \"U\" cmd 0E cmd 38 02")).picture();
    assert_eq!(picture.cells[0][0].art()[..2], ["#.#.#", ".#.#."]);
    assert!(picture.cells[0][2].underline && picture.cells[0][1].level == 0.5);

    let mut y = Rig::new(&CU24043);
    let picture = y.write("A").send("1F 28 67 50 03 00 00 \"B\" 1F 58 06").picture();
    assert_eq!(picture.trimmed_text()[0], "AB");
    assert!(picture.cells[0][1].level < picture.cells[0][0].level / 2.0 && picture.cells[0][0].level > 1.0);
}

#[test]
fn the_picture_is_read_from_every_kind_of_wiring() {
    let t_wirings = [
        "lines=6 shuffled falling inverted hv-low",
        "lines=2 shared spare idle-low",
        "own open shuffled",
        "latch falling spare",
        "latch latch-low twin-grid",
        "no-latch lines=3 absent",
    ];
    let wirings = t_wirings.map(|words| (&CU205, words)).into_iter().chain([(&CU24043, "latch lines=2 refresh=101Hz")]);
    for (module, words) in wirings {
        let profile = wired(module.geometry, &format!("refresh=800Hz settle=2us {words}"));
        let design = Design::builder(module).set("console", "on").unwrap().profile(profile).build().unwrap();
        let engine = if module.geometry.rows == 1 { EngineKind::Native } else { EngineKind::Verilator };
        let mut rig = Rig::on(Bench::new(&design, engine).unwrap());
        // A glyph that needs an absent dot has no name.
        let text = if words.contains("absent") { "h-l: % h-l: % h-l: %" } else { "Each cell, 0-19: #@%" };
        assert_eq!(rig.write(text).picture().trimmed_text()[0], text, "{words}");
    }
}

#[test]
fn the_last_128_bytes_are_named_and_earlier_reports_add_to_them() {
    let mut rig = Rig::new(&CU20029);
    let view = rig.send("1B 49 \"Hi\" 1B 48 14").diagnoses(&["bytes arrive"]);
    assert_eq!(meanings(&view), ["initialise (ESC I)", "text \"Hi\"", "move cursor (ESC H)"]);
    assert_eq!((view.status.taken, view.status.dropped, view.warning), (7, 0, None));

    let bytes: Vec<u8> = (0..17_100).map(|number| b' ' + (number % 91) as u8).collect();
    let logged = |view: View| view.traffic.entries.into_iter().flat_map(|entry| entry.bytes).collect::<Vec<_>>();
    bytes[..17_000].iter().for_each(|&byte| rig.session.write(byte).unwrap());
    assert_eq!(logged(rig.view()), bytes[17_000 - 128..17_000]);
    bytes[17_000..].iter().for_each(|&byte| rig.session.write(byte).unwrap());
    let view = rig.view();
    assert_eq!((view.status.taken, view.traffic.earlier), (7 + 17_100, 7 + 17_000 - 128));
    assert_eq!(logged(view), bytes[17_000 - 128..]);
    assert_eq!(meanings(&rig.send("power-cycle \"new\"").view()), ["text \"new\""]);
}

#[test]
fn the_saved_script_shows_the_same_on_a_module_without_a_console() {
    let four_bit = "nibble 3 nibble 3 nibble 3 nibble 2 width 4 cmd 28 cmd 0C cmd 01 \"a#\\\"\" status cmd C1 \"b\"";
    for (module, script, rows) in
        [(&CU40025, four_bit, ["a#\"", " b"]), (&CU20029, "16 \"a#\" 0A \"b\"", ["a#", "  b"])]
    {
        let mut rig = Rig::new(module);
        let saved = rig.send(script).view().traffic.script(rig.bench().design());
        let again = common::run(&common::design(module, ""), HostPort::Parallel, &saved);
        assert_eq!(again.picture.trimmed_text(), rows, "{saved}");
    }
}

#[test]
fn text_and_the_test_pattern_need_no_host() {
    for module in SERIES {
        let mut rig = Rig::new(module);
        let design = rig.send("wait 10ms").bench().design().clone();
        let pattern = rig.order(&computer::test_pattern(&design)).picture();
        for cell in pattern.cells.iter().flatten() {
            assert_eq!(cell.art()[..2], ["#.#.#", ".#.#."]);
        }
        let text = rig.order(&computer::text(&design, "First\nlight").unwrap().0).picture();
        assert_eq!(text.trimmed_text()[..2], ["First", "light"]);
        assert_eq!(rig.diagnoses(&["no strobes seen"]).status.taken, 0);

        rig.order(&computer::test_pattern(&design));
        assert_eq!(rig.write("Host").bench().snap().unwrap().trimmed_text()[..2], ["Host", ""]);
    }
}

#[test]
fn noise_and_damaged_orders_change_nothing() {
    for module in [&CU20029, &CU40025] {
        let (mut rig, mut rng) = (Rig::new(module), Rng::with_seed(1));
        let before = rig.write("Steady").bench().snap().unwrap();
        let addressed = module.dialect().is_none();
        let text = if addressed { Order::Cell { address: 0, code: b'X' } } else { Order::Byte(b'X') };
        for order in [text, Order::Show { pattern: true, power: true }].map(|order| order.bytes(addressed)) {
            for place in 0..order.len() {
                let damaged = (0..8).map(|bit| vec![order[place] ^ 1 << bit]).chain([vec![]]);
                for instead in damaged {
                    console::send(rig.bench(), &[&order[..place], &instead, &order[place + 1..], &[ASK]].concat())
                        .unwrap();
                }
            }
        }
        console::send(rig.bench(), &Vec::from_iter((0..2_000).map(|_| rng.u8(..)))).unwrap();
        for level in (0..4_001).map(|edge| edge % 2 == 0) {
            let longest = 1 << rng.u32(6..15);
            rig.bench().set(port::UART_RX, level).unwrap();
            rig.bench().wait(Time::ns(rng.u64(10..longest))).unwrap();
        }
        assert_eq!(rig.bench().snap().unwrap(), before);
        rig.bench().take_console_bytes();
        assert_ne!(rig.order(&text.bytes(addressed)).bench().snap().unwrap(), before, "a sound order does nothing");
    }
}

#[test]
fn no_pin_of_the_host_or_the_glass_differs_while_it_reports() {
    let own = port::UART_RX.mask() | port::UART_TX.mask() | port::LED.mask();
    for module in SERIES {
        let [with, without] = ["console=on", ""].map(|settings| {
            let design = common::design(module, settings);
            let edges = waves::record(&design, EngineKind::Verilator, HostPort::Parallel, |session| {
                for text in ["One", "Two\nrows", "Three"] {
                    match design.has_console() {
                        true => console::send(session.bench(), &[ASK]).unwrap(),
                        false => session.bench().wait(Time::us(10)).unwrap(),
                    }
                    session.run(&Script::from_text(&design, text).unwrap()).unwrap();
                    session.bench().wait(Time::ms(1)).unwrap();
                }
                assert_eq!(session.bench().take_console_bytes().is_empty(), !design.has_console());
            });
            let mut edges: Vec<_> = edges.iter().map(|edge| (edge.at, edge.pins.0 & !own)).collect();
            edges.dedup_by_key(|(_, pins)| *pins);
            edges
        });
        assert!(with == without, "{}", module.part_number);
    }
}

#[test]
fn a_host_that_writes_during_the_console_s_text_never_waits_for_it_or_loses_a_byte() {
    let mut rig = Rig::new(&CU20029);
    rig.send("16 wait 1ms");
    let clear = Order::Byte(0x0E).bytes(false);
    let line = |bytes: &[u8]| {
        let format = SerialFormat::new(protocol::BAUD, Parity::None);
        bytes.iter().fold(Waveform::default(), |line, &byte| line.then(&format.send(byte)))
    };
    let (order, write) = (line(&clear).moved_to(port::UART_RX), WriteTiming::T.write(b'h'));
    // From before the order ends until after its clear has.
    for step in 0..80 {
        let delay = order.length() - Time::us(2) + Time::ns(90) * step;
        let host = Waveform::default().hold(delay).then(&write).hold(Time::us(10));
        rig.bench().play(&order.clone().alongside(&host)).unwrap();
    }
    console::send(rig.bench(), &clear).unwrap();
    let deadline = rig.bench().now() + Time::us(20);
    assert!(!rig.bench().pins().is_high(port::BUSY) && !rig.bench().run_until(deadline, port::BUSY.mask()).unwrap());
    rig.answer();
    let view = rig.view();
    assert_eq!((view.status.taken, view.status.dropped), (81, 0));
    assert_eq!(view.picture.unwrap().trimmed_text(), ["", ""]);
}

#[test]
fn a_lost_or_damaged_byte_costs_one_report() {
    let mut rig = Rig::new(&CU20029);
    let expected = rig.write("Sound").view().picture;
    console::send(rig.bench(), &[ASK]).unwrap();
    let (report, mut rng) = (rig.answer(), Rng::with_seed(2));
    for place in (0..PACKET_BYTES).chain((PACKET_BYTES..report.len()).step_by(23)).chain([report.len() - 1]) {
        for instead in [&[][..], &[report[place] ^ rng.u8(1..)]] {
            let spoilt = [&report[..place], instead, &report[place + 1..], &report].concat();
            let views = rig.monitor.feed(&spoilt).unwrap();
            // A lost 0 at a packet's start, or one at its end, may be made good by a neighbour.
            assert!(views.len() == 1 || instead.is_empty() && views.len() == 2, "byte {place}");
            assert!(views.iter().all(|view| view.picture == expected), "byte {place}");
        }
    }

    let mut newer = report[..PACKET_BYTES - 2].to_vec();
    newer[2 * protocol::BLOCK_WORDS + 1] += 1;
    newer.extend(protocol::crc(&newer).to_le_bytes());
    assert!(
        rig.monitor.feed(&newer).unwrap_err().to_string().contains("version 2, and this relight version 1; upgrade")
    );
}

#[test]
fn another_build_gets_a_warning_and_another_wiring_no_picture() {
    let mut rig = Rig::new(&CU20029);
    rig.write("Which?");
    let builder = || Design::builder(&CU20029).set("console", "on").unwrap();
    let mut patient = builder().build().unwrap().profile().clone();
    patient.limits.power_up = Time::ms(500);
    for (expected, warning, has_picture) in [
        (builder().profile(patient), None, true),
        (builder().set("baud", "9600").unwrap(), Some("baud=9600"), true),
        (builder().profile(wired(CU20029.geometry, "reversed")), Some("wiring differs"), false),
        (Design::builder(&CU24043), Some("CU24043"), false),
    ] {
        rig.monitor = Monitor::new(&expected.build().unwrap());
        let view = rig.view();
        assert_eq!((view.identity.part_number(), view.picture.is_some()), ("CU20029-KTW220A", has_picture));
        assert_eq!(view.warning.is_some(), warning.is_some());
        assert!(view.warning.iter().all(|text| text.contains(warning.unwrap())), "{:?}", view.warning);
    }
}

#[test]
fn a_serial_line_in_another_format_is_named() {
    let mut rig = Rig::new(&CU20029);
    for (baud, parity, text, advice) in [
        (9_600, Parity::Even, "Hello", "give --set baud=9600"),
        (19_200, Parity::None, "A longer line, with no pause in it", "give --set parity=none"),
        (115_200, Parity::None, "A longer line, with no pause in it", "fits 115200 baud, parity none"),
    ] {
        rig.send("power-cycle wait 1ms");
        text.bytes().for_each(|byte| rig.bench().play(&SerialFormat::new(baud, parity).send(byte)).unwrap());
        let view = rig.send("wait 1ms").diagnoses(&["framing", advice]);
        assert!(view.status.dropped > 0);
    }
}

#[test]
fn a_dark_module_says_why() {
    let mut u = Rig::new(&CU40025);
    u.diagnoses(&["no strobes seen", "`e`"]);
    u.send("status").diagnoses(&["strobes come"]);
    u.send("\"late\"").diagnoses(&["never initialised", "assume-init"]);
    u.send(U_START).diagnoses(&["bytes arrive"]);
    assert!(!u.send("cmd 08").diagnoses(&["switched off by the host"]).status.high_voltage);

    let mut y = Rig::new(&CU24043);
    y.send("1F 28 61 40 00").diagnoses(&["switched off by the host"]);
    y.bench().set(port::RESET_N, false).unwrap();
    console::send(y.bench(), &[ASK]).unwrap();
    let answer = y.answer();
    assert!(y.monitor.feed(&answer).unwrap()[0].diagnosis[0].contains("`reset_n` is low"));
}

#[test]
fn bytes_from_a_host_that_does_not_wait_are_counted_as_dropped() {
    let mut u = Rig::new(&CU40025);
    u.send("cmd 38 cmd 0C");
    for (rs, byte) in [(false, 0x01), (true, b'a'), (true, b'b')] {
        u.bench().play(&BusCycles(Bus::M68).write(rs, byte)).unwrap();
    }
    let view = u.diagnoses(&["2 byte(s)", "Display Clear"]);
    assert_eq!(view.picture.unwrap().trimmed_text(), ["", ""]);

    // A clear takes over 4 us. The first byte after it waits in the port, and the next two find that full.
    let mut t = Rig::new(&CU20029);
    t.send("16 wait 1ms");
    for byte in *b"\x0Eabc" {
        let start = t.bench().now();
        t.bench().play(&WriteTiming::T.write(byte)).unwrap();
        t.bench().run_until(start + Time::us(1), 0).unwrap();
    }
    let view = t.diagnoses(&["2 byte(s)", "busy"]);
    assert_eq!((view.status.taken, view.picture.unwrap().trimmed_text()[0]), (3, "a"));
}

#[test]
fn the_led_blinks_with_the_scan_and_faster_while_bytes_arrive() {
    let mut rig = Rig::new(&CU20029);
    let frame = rig.bench().design().schedule().frame_time();
    let changes = |rig: &mut Rig, frames: u64| {
        let deadline = rig.bench().now() + frame * frames;
        std::iter::repeat_with(|| rig.bench().run_until(deadline, port::LED.mask()).unwrap())
            .take_while(|&on| on)
            .count()
    };
    assert_eq!(changes(&mut rig, 66), 1);
    // The fast blink is in frames 96 to 128.
    assert!(changes(rig.send("\"x\""), 61) >= 4);
}

#[test]
fn both_engines_give_the_same_pins() {
    for module in SERIES {
        let design = common::design(module, "console=on");
        let [native, verilator] = [EngineKind::Native, EngineKind::Verilator].map(|engine| {
            waves::record(&design, engine, HostPort::Parallel, |session| {
                session.run(&Script::from_text(&design, "Host").unwrap()).unwrap();
                console::send(session.bench(), &computer::text(&design, "PC").unwrap().0[..60]).unwrap();
                console::send(session.bench(), &computer::test_pattern(&design)).unwrap();
                session.bench().wait(design.schedule().frame_time() + Time::ms(2)).unwrap();
                assert!(session.bench().take_console_bytes().len() >= 2 * PACKET_BYTES);
            })
        });
        assert!(native == verilator, "{}", module.part_number);
    }
}

#[test]
fn a_clock_that_cannot_make_its_rate_is_refused() {
    let builder = Design::builder(&CU20029).clock("12.5MHz".parse().unwrap());
    assert!(builder.clone().build().is_ok());
    assert!(builder.set("console", "on").unwrap().build().unwrap_err().to_string().contains("set console=off"));
}
