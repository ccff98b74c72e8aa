//! The gateware on every kind of wiring, judged at its pins.

use relight::constraints::Time;
use relight::constraints::tube::{Anode, ChainBit, Sighting};
use relight::hdl::font::Glyph;
use relight::hdl::module::{CU205, CU20029, CU24043, CU40025};
use relight::hdl::{Design, DesignBuilder, HostPort, Module, port};
use relight::sim::probe::{show, sightings};
use relight::sim::{Bench, EngineKind, Picture, Script, Session};
use relight::support::Source;

use crate::common::{finish, is_sweep, send};
use crate::wirings::{outputs, wired};

/// Every way to clock and latch the grids.
const GRID_REGISTERS: [&str; 9] =
    ["", "no-latch", "shared", "shared open", "own", "own open", "own no-latch", "latch", "latch open"];
/// Everything else that a profile can say.
const HABITS: [&str; 9] = [
    "",
    "reversed spare",
    "shuffled spare lines=4",
    "lines=6 absent",
    "falling",
    "falling idle-low latch-low inverted spare",
    "latch-low blank-low hv-low idle-low lines=2",
    "twin-grid twin-anode",
    "per-character duty=70% lines=3",
];

/// In the sweep, every grid register with every habit. Otherwise a third of each, and another third at each `turn`.
fn wirings(turn: usize) -> Vec<String> {
    let all = (0..GRID_REGISTERS.len()).flat_map(|grids| (0..HABITS.len()).map(move |habit| (grids, habit)));
    let chosen = all.filter(|(grids, habit)| is_sweep() || (grids % 3 == turn && (grids + 4) % HABITS.len() == *habit));
    chosen.map(|(grids, habit)| format!("{} {}", GRID_REGISTERS[grids], HABITS[habit])).collect()
}

/// A module of eight columns, whose frames are short at [`QUICK`] and so cheap to simulate.
fn narrow(like: &str) -> &'static Module {
    let text = format!("format = 1\nlike = '{like}'\npart_number = 'NARROW'\ncolumns = 8");
    Module::parse(&Source::new("narrow.toml", &text)).unwrap()
}

const QUICK: &str = "refresh=250Hz";

fn builder(module: &'static Module, words: &str) -> DesignBuilder {
    Design::builder(module).profile(wired(module.geometry, words))
}

fn design(module: &'static Module, words: &str) -> Design {
    builder(module, words).build().unwrap_or_else(|error| panic!("{}: {error}", module.part_number))
}

/// The native engine, which needs no compile for each design.
fn session(design: &Design) -> Session {
    Session::new(Bench::new(design, EngineKind::Native).unwrap(), HostPort::Parallel).unwrap()
}

#[track_caller]
fn snap(session: &mut Session) -> Picture {
    let bench = session.bench();
    let picture = bench.snap();
    assert_eq!(bench.violations(), [], "{}", bench.design().profile().name);
    picture.unwrap()
}

/// Fills the screen, and expects every dot that has an anode, at full brightness and the profile's refresh.
pub fn assert_shows_text(design: &Design) -> Session {
    let (profile, geometry) = (design.profile(), design.module().geometry);
    let mut characters = ('0'..='9').chain('A'..='Z').chain('a'..='z').cycle();
    let rows: Vec<String> = (0..geometry.rows).map(|_| characters.by_ref().take(geometry.columns).collect()).collect();
    let mut session = session(design);
    session.run(&Script::from_text(design, &rows.join("\n")).unwrap()).unwrap();
    let picture = snap(&mut session);
    for ((text, cells), &(_, set)) in rows.iter().zip(&picture.cells).zip(profile.wiring.layout.rows()) {
        for (code, cell) in text.bytes().zip(cells) {
            let glyph = design.glyph(&design.tables()[0], code);
            let is_lit = |x, y| glyph.dot(x, y) && !profile.wiring.absent.contains(&Anode::Dot { row: set, x, y });
            assert_eq!(cell.dots, Glyph::from_fn(geometry.dot_rows, is_lit), "{}: {:?}", profile.name, picture.text);
            assert!(!cell.underline && is_near(cell.level, 1.0), "{}: {cell:?}", profile.name);
        }
    }
    let (measured, least) = (session.bench().frame().unwrap().refresh_hz(), profile.limits.refresh.as_hz() as f64);
    assert!((least * 0.9999..least * 1.1).contains(&measured), "{}: {measured} Hz", profile.name);
    session
}

fn is_near(measured: f64, expected: f64) -> bool {
    (measured - expected).abs() <= expected * 0.03
}

#[track_caller]
fn assert_levels(session: &mut Session, script: &str, expected: &[f64]) {
    send(session, script);
    let levels: Vec<_> = snap(session).cells[0].iter().map(|cell| cell.level).collect();
    let name = &session.bench().design().profile().name;
    assert!(levels.iter().zip(expected).all(|(&level, &wanted)| is_near(level, wanted)), "{name}: {levels:?}");
}

/// What the schedule promises is what the pins show.
fn assert_lit_share(session: &mut Session) {
    let bench = session.bench();
    let (design, lit) = (bench.design(), bench.frame().unwrap().duty());
    assert!((lit - lit_share(design)).abs() < 1e-4, "{}: lit for {lit}", design.profile().name);
}

fn lit_share(design: &Design) -> f64 {
    design.schedule().power_on_lit_time().ratio(design.schedule().slot_time())
}

#[test]
fn a_tube_with_a_latch_is_lit_for_85_percent_of_a_slot() {
    for module in [&CU205, &CU20029, &CU40025] {
        for grids in ["", "shared", "own", "own open", "latch", "latch open"] {
            for habit in ["", "reversed spare", "lines=4 falling"] {
                let lit = lit_share(&design(module, &format!("{grids} {habit}")));
                assert!(lit >= 0.85, "{} {grids} {habit}: {lit}", module.part_number);
            }
        }
    }
}

#[test]
fn the_t_series_drives_every_wiring() {
    for words in wirings(0) {
        let mut session = assert_shows_text(&design(narrow("cu20029"), &format!("{words} {QUICK}")));
        assert_lit_share(&mut session);
        assert_levels(&mut session, "1B 4C 00", &[0.25]);
    }
}

#[test]
fn the_u_series_drives_every_wiring() {
    for words in wirings(1) {
        let mut session = assert_shows_text(&design(narrow("cu40025"), &format!("{words} {QUICK}")));
        assert_lit_share(&mut session);
        send(&mut session, "cmd 08");
        assert!(!snap(&mut session).power, "{words}");
        assert_levels(&mut session, "cmd 0C cmd 30 02", &[0.5]);
    }
}

const GREYS: [f64; 8] = [0.0, 0.14, 0.29, 0.43, 0.57, 0.71, 0.86, 1.0];

fn grey_scale() -> String {
    (1..=8).fold("0C".to_owned(), |script, level| format!("{script} 1F 28 67 50 0{level} 00 00 41"))
}

#[test]
fn the_y_series_drives_every_wiring_with_grey() {
    for words in wirings(2) {
        let mut session =
            assert_shows_text(&design(narrow("cu20027"), &format!("{words} {QUICK} settle=5us min_lit=500ns")));
        assert_levels(&mut session, &format!("{} 1F 58 01", grey_scale()), &GREYS.map(|grey| grey / 4.0));
    }
}

#[test]
fn a_grid_may_cover_some_of_a_column() {
    for words in ["own open rows=1122/1221", "rows=1212/1122 shuffled", "latch open rows=1112/1231"] {
        assert_shows_text(&design(narrow("cu24043"), &format!("{words} refresh=200Hz settle=5us min_lit=500ns")));
    }
}

#[test]
fn duty_is_the_lit_share_at_the_greatest_brightness_and_every_step_keeps_its_proportion() {
    for (words, duty) in [("duty=80%", 0.8), ("duty=12.5% own open", 0.125)] {
        let mut session = assert_shows_text(&design(narrow("cu205"), &format!("{words} {QUICK}")));
        assert!(is_near(session.bench().frame().unwrap().duty(), duty));
        for (code, level) in [("00", 0.3), ("40", 0.5), ("80", 0.75)] {
            assert_levels(&mut session, &format!("1B 4C {code}"), &[level]);
        }
    }
    let mut session = session(&design(narrow("cu20027"), &format!("duty=40% latch open {QUICK}")));
    send(&mut session, &grey_scale());
    for step in 1..=8 {
        assert_levels(&mut session, &format!("1F 58 0{step}"), &GREYS.map(|grey| grey * f64::from(step) / 4.0));
    }
    assert!(is_near(session.bench().frame().unwrap().duty(), 0.4));
}

#[test]
fn a_stray_bit_is_gone_within_a_frame() {
    let tubes = [("cu205", "own open spare"), ("cu205", "latch shuffled"), ("cu20027", "latch open reversed")];
    for (module, words) in tubes {
        let design = design(narrow(module), &format!("{words} {QUICK}"));
        let mut session = assert_shows_text(&design);
        let clean = snap(&mut session);
        let bench = session.bench();
        // Next to the data pin, where it has farthest to go. Several, as one may meet the token or a dark moment.
        for _ in 0..5 {
            bench.wait(design.schedule().slot_time() * 2 / 5).unwrap();
            bench.inject_stray(outputs(design.profile()).len() - 1);
        }
        bench.run_until_frame(Time::MAX).unwrap();
        assert_ne!(bench.last_picture().unwrap(), clean, "{words}");
        bench.run_until_frame(Time::MAX).unwrap();
        bench.run_until_frame(Time::MAX).unwrap();
        assert_eq!(bench.last_picture().unwrap(), clean, "{words}");
        finish(session);
    }
}

#[test]
fn what_cannot_be_timed_is_refused_with_the_numbers_and_the_way_out() {
    for (module, words, parts) in [
        (&CU205, "duty=5% min_lit=25us", ["`min_lit` is 25 us", "`duty`"]),
        (&CU20029, "no-latch refresh=2000Hz", ["25 us", "`refresh`"]),
        (&CU24043, "per-character latch open min_lit=3us", ["us", "grey=off"]),
    ] {
        let error = builder(module, words).build().unwrap_err();
        assert!(error.exit_status() == 2 && parts.iter().all(|part| error.to_string().contains(part)), "{error}");
    }
}

#[test]
fn the_heartbeat_keeps_its_pace_however_long_a_slot_is() {
    assert_shows_text(&design(narrow("cu205"), "refresh=125Hz own open"));
}

#[test]
fn the_probe_image_lights_one_dot_of_every_wiring() {
    for words in (0..if is_sweep() { 1 } else { 3 }).flat_map(wirings) {
        let design = builder(narrow("cu20029"), &format!("{words} {QUICK}"))
            .probe(None)
            .build()
            .unwrap_or_else(|error| panic!("{error}"));
        let (profile, outputs) = (design.profile(), outputs(design.profile()));
        let (band, set) = profile.wiring.layout.rows()[1];
        let [grid, anode] = [ChainBit::Grid(profile.grids()[band * 8 + 6]), ChainBit::Anode(Anode::dot(set, 33))]
            .map(|bit| outputs.iter().position(|&other| other == bit).unwrap());
        let mut bench = Bench::new(&design, EngineKind::Native).unwrap();
        let picture = show(&mut bench, (grid, anode));
        assert_eq!(bench.violations(), [], "{words}");
        assert_eq!(sightings(&picture.unwrap()), [Sighting { row: 1, column: 6, dot: Some(33) }], "{words}");
        assert_eq!(bench.pins().is_high(port::HV_ENABLE), profile.signalling.hv_active.is_high());
    }
}
