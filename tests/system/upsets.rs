//! The scan starts only once block RAM can be read, and finds its way back from any state of its registers.

use relight::constraints::{Frequency, Profile, Time};
use relight::hdl::module::{CU205, CU20027};
use relight::hdl::{Design, port};
use relight::sim::{Bench, EngineKind};
use relight::support::Source;

use crate::common;

/// The heartbeat may come back in the other phase.
const COMPARED: u64 = port::GLASS.mask() & !port::HEARTBEAT.mask();

/// While `jumpers` is 1, every register of the scan takes a value made from the data pins. Only bits that have ever
/// been set are upset: the others are not in the FPGA. The `power_up` timer is spared, since it would rightly turn the
/// high voltage off and wait again.
fn with_upsets(design: &Design) -> Bench {
    let mut random = fastrand::Rng::with_seed(1);
    let upset = |module: &str| {
        if !module.starts_with("relight$scan$") || module.contains("$power_up$") || !module.contains("q <= d;") {
            return module.to_owned();
        }
        let value = format!("(relight.d * 64'd{} >> 20) & seen", random.u64(..));
        let clocked = format!("begin seen <= seen | q; q <= relight.jumpers == 1 ? {value} : d; end");
        module.replace("initial q", "reg [31:0] seen = 0;\ninitial q").replace("q <= d;", &clocked)
    };
    let modules: Vec<String> = common::verilog_by_instance(design).split("\nmodule ").map(upset).collect();
    Bench::of_verilog(design, modules.join("\nmodule ")).unwrap()
}

/// The glass pins after each change, with the cycles since the change before.
fn changes(bench: &mut Bench, time: Time) -> Vec<(u64, u64)> {
    let (deadline, mut seen) = (bench.now() + time, Vec::new());
    while bench.run_until(deadline, COMPARED).unwrap() {
        seen.push((bench.cycles(), bench.pins().0 & COMPARED));
    }
    seen.windows(2).map(|pair| (pair[1].0 - pair[0].0, pair[1].1)).collect()
}

fn assert_recovers(design: Design) {
    let (frame, slot) = (design.schedule().frame_time(), design.schedule().slot_time());
    let mut bench = with_upsets(&design);
    bench.wait_for(port::IDLE, true).unwrap();
    bench.wait(frame * 2).unwrap();
    let healthy = changes(&mut bench, frame * 2 + slot * 3);
    let is_healthy = |seen: &[(u64, u64)]| healthy.windows(seen.len()).any(|window| window == seen);

    let mut disturbed = 0;
    for state in 1..=24_u8 {
        bench.set(port::DATA, state).unwrap();
        bench.set(port::JUMPERS, 1_u8).unwrap();
        bench.wait(design.clock().period()).unwrap();
        bench.set(port::JUMPERS, 0_u8).unwrap();
        // The step that was upset may itself last two slots.
        disturbed += u8::from(!is_healthy(&changes(&mut bench, slot * 2 + frame)));
        assert!(is_healthy(&changes(&mut bench, frame)), "not back from state {state}");
    }
    assert!(disturbed > 16, "only {disturbed} upsets showed at the pins");
}

#[test]
fn a_grey_scan_is_right_again_a_frame_after_any_upset() {
    assert_recovers(Design::builder(&CU20027).build().unwrap());
}

#[test]
fn so_is_one_with_a_token_and_two_data_lines() {
    let source = Source::new("tube.toml", include_str!("../formal/tubes/latch-clock.toml"));
    assert_recovers(
        Design::builder(&CU20027).profile(Profile::parse(&source, CU20027.geometry).unwrap()).build().unwrap(),
    );
}

#[test]
fn nothing_moves_for_15_us_at_any_clock() {
    for megahertz in [12, 48, 100] {
        for builder in [Design::builder(&CU205), Design::builder(&CU205).probe(None)] {
            let design = builder.clock(Frequency::mhz(megahertz)).build().unwrap();
            let mut bench = Bench::new(&design, EngineKind::Native).unwrap();
            assert!(!bench.run_until(Time::us(15), port::GLASS.mask()).unwrap(), "{megahertz} MHz");
            assert!(bench.run_until(Time::us(60), port::GLASS.mask()).unwrap(), "{megahertz} MHz");
        }
    }
}
