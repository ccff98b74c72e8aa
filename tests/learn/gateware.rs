//! relight's own gateware, playing the lesson, is learnt as it was built.

use std::fs;

use relight::capture::lesson::Part;
use relight::constraints::Profile;
use relight::constraints::tube::ChainBit;
use relight::hdl::font::Font;
use relight::hdl::module::{CU205, CU20027, CU20029, CU24043, CU40025};
use relight::hdl::{Design, Module};
use relight::support::Source;

use crate::judge::{learn, lesson};
use crate::run;

/// The `[driver]` keys, the `[limits]` keys and the `[wiring]` of a 20x1 tube.
const WIRINGS: &[[&str; 3]] = &[
    [
        "",
        "duty = '60%'",
        "grid_clock = 'own'\ngrid_latch = 'none'\nchain = ['dot 35-1']\ngrid_chain = ['grid 1-9', 'unused 2', 'grid 10-20']",
    ],
    ["", "", "grid_clock = 'own'\nchain = ['dot 1-35', 'unused 5']\ngrid_chain = ['grid 20-1']"],
    [
        "clock_edge = 'falling'",
        "",
        "grid_clock = 'own'\ngrid_latch = 'none'\nchain = ['dot 1-35']\ngrid_chain = ['grid 3', 'grid 1-20']",
    ],
    [
        "",
        "",
        "grid_clock = 'latch'\ngrid_latch = 'none'\nchains = [['dot 1-18'], ['dot 19-35']]\ngrid_chain = ['grid 1-9', 'unused', 'grid 10-20']",
    ],
    [
        "latch_active = 'none'\ndata_active = 'low'",
        "",
        "chains = [['grid 1-20'], ['dot 1-20'], ['dot 21-35', 'dot 1']]",
    ],
    [
        "latch_active = 'none'",
        "",
        "grid_clock = 'own'\nchain = ['dot 1-34']\ngrid_chain = ['grid 1-20']\nabsent = ['dot 35']",
    ],
    ["clock_idle = 'high'\nblank_active = 'low'", "", "chain = ['dot 1-35']\ngrid_chain = ['grid 1-20']"],
];

fn is_learnt_as_built(module: &'static Module, tube: &Source, part: Part) {
    let folder = tempfile::tempdir().unwrap();
    let (folder, built) = (folder.path(), Profile::parse(tube, module.geometry).unwrap());
    fs::write(folder.join("lesson.txt"), lesson(module, part)).unwrap();
    fs::write(folder.join("tube.toml"), tube.text()).unwrap();
    let (status, _, error) =
        run(folder, &format!("sim {} lesson.txt --tube tube.toml --engine verilator --vcd a.vcd", module.short_name));
    assert_eq!(status, 0, "{error}");
    let learnt = learn(module, &folder.join("a.vcd")).unwrap_or_else(|error| panic!("{error}\n{}", tube.text()));

    let lists = |profile: &Profile| {
        let chains = profile.wiring.chains.iter().chain([&profile.wiring.grid_chain]).filter(|chain| !chain.is_empty());
        let trimmed = chains
            .map(|chain| format!("{:?}", &chain[chain.iter().take_while(|&&bit| bit == ChainBit::Unused).count()..]));
        (
            trimmed.collect::<std::collections::BTreeSet<_>>(),
            profile.wiring.layout.clone(),
            profile.wiring.grid_clock,
            profile.signalling,
        )
    };
    assert!(lists(&learnt.profile) == lists(&built), "{}\n{}", learnt.profile_text, tube.text());
    let [before, after] =
        [built, learnt.profile].map(|profile| Design::builder(module).profile(profile).build().unwrap());
    let light =
        |design: &Design| design.schedule().lit_times().last().unwrap().as_seconds() * design.schedule().refresh_hz();
    assert!((after.schedule().refresh_hz() - before.schedule().refresh_hz()).abs() < 1.5, "{}", learnt.profile_text);
    assert!((0.97..1.003).contains(&(light(&after) / light(&before))), "{}", learnt.profile_text);

    assert_eq!(learnt.font_text.is_some(), part == Part::Whole);
    let Some(font) = learnt.font_text.map(|text| Font::parse(&Source::new("font.txt", &text)).unwrap()) else { return };
    for table in before.tables() {
        assert!(
            table.codes().all(|code| font.glyph_at(table, code, module.geometry.dot_rows) == before.glyph(table, code))
        );
    }
}

#[test]
fn the_gateware_gives_back_its_profile() {
    is_learnt_as_built(&CU205, &CU205.description().profile().unwrap(), Part::Wiring);
}

#[test]
#[ignore = "for tests/sweep"]
fn the_gateware_of_each_series_gives_back_its_profile_and_font() {
    for module in [&CU20029, &CU40025, &CU20027, &CU24043] {
        let part = if module.geometry.rows > 2 { Part::Wiring } else { Part::Whole };
        is_learnt_as_built(module, &module.description().profile().unwrap(), part);
    }
}

#[test]
#[ignore = "for tests/sweep"]
fn the_gateware_gives_back_each_kind_of_wiring() {
    for [driver, limits, wiring] in WIRINGS {
        let limits = format!("refresh = '110Hz'\nsettle = '10us'\nmin_lit = '10us'\npower_up = '1ms'\n{limits}");
        let text = format!(
            "format = 1\n[driver]\npreset = 'sn75518'\n{driver}\n[limits]\n{limits}\n[wiring]\ngrids = 'per-column'\n{wiring}\n"
        );
        is_learnt_as_built(&CU205, &Source::new("tube.toml", &text), Part::Wiring);
    }
}
