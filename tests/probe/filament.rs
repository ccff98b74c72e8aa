use std::collections::BTreeSet;

use relight::constraints::tube::Filament;
use relight::constraints::{Frequency, Time, Tube};
use relight::hdl::module::{CU20027, CU20029, CU40025};
use relight::hdl::{Design, Pins, port};
use relight::sim::tube::{Rule, TubeModel};

use crate::common::{bench, design};
use crate::shipped;

const HALVES: u64 = port::FILAMENT_A.mask() | port::FILAMENT_B.mask();

/// A rate that does not divide the slot, and so would beat if it were left alone.
fn heated(frequency: Frequency) -> Tube {
    Tube { filament: Some(Filament { frequency, dead_time: Time::us(1) }), ..shipped(&CU20029) }
}

#[test]
fn the_bridge_is_balanced_and_every_slot_sees_the_same_phase() {
    let builder = Design::builder(&CU20029).tube(heated(Frequency::khz(17)));
    for design in [builder.clone().build().unwrap(), builder.probe(None).build().unwrap()] {
        let mut bench = bench(&design);
        let (mut a_rose, mut periods, mut phases) = (None, BTreeSet::new(), BTreeSet::new());
        let (mut conducted, mut last) = ([0_i64; 2], (0, bench.pins()));
        while bench.run_until(Time::ms(50), HALVES | port::GLASS_BLANK.mask()).unwrap() {
            let (cycle, pins) = (bench.cycles(), bench.pins());
            for (total, half) in conducted.iter_mut().zip([port::FILAMENT_A, port::FILAMENT_B]) {
                *total += (cycle - last.0) as i64 * i64::from(last.1.is_high(half));
            }
            if pins.is_high(port::FILAMENT_A) && !last.1.is_high(port::FILAMENT_A) {
                periods.extend(a_rose.replace(cycle).map(|before| cycle - before));
            }
            if !pins.is_high(port::GLASS_BLANK) && last.1.is_high(port::GLASS_BLANK) {
                phases.insert(cycle - a_rose.expect("the filament is warm before any grid is lit"));
            }
            last = (cycle, pins);
        }
        assert_eq!(bench.violations(), []);
        assert_eq!((periods.len(), phases.len()), (1, 1), "{periods:?} {phases:?}");
        let period = periods.pop_first().unwrap();
        assert!((12e6 / period as f64 / 17e3 - 1.0).abs() < 0.05, "{period} cycles");
        assert!(conducted[0] > 280_000 && (conducted[0] - conducted[1]).unsigned_abs() < period, "{conducted:?}");
    }
}

#[test]
fn the_other_series_drive_the_halves_by_turns_too() {
    for module in [&CU40025, &CU20027] {
        let tube = Tube { filament: heated(Frequency::khz(20)).filament, ..shipped(module) };
        let mut bench = bench(&Design::builder(module).tube(tube).build().unwrap());
        let mut levels = Vec::new();
        while levels.len() < 8 && bench.run_until(Time::ms(1), HALVES).unwrap() {
            levels.push(bench.pins().0 & HALVES);
        }
        assert_eq!(levels, [port::FILAMENT_A.mask(), 0, port::FILAMENT_B.mask(), 0].repeat(2));
        assert_eq!(bench.violations(), []);
    }
}

#[test]
fn without_a_filament_table_both_pins_stay_low() {
    let mut bench = bench(&design(&CU20029, ""));
    assert!(!bench.run_until(Time::ms(10), HALVES).unwrap());
    assert_eq!(bench.pins().0 & HALVES, 0);
}

#[test]
fn the_model_sees_overlap_and_a_short_dead_time() {
    let rules = |b_rises: Time, a_falls: Time| {
        let rest = Pins::default().with(port::GLASS_BLANK, true).with(port::GLASS_CLOCK, true);
        let mut model = TubeModel::new(&heated(Frequency::khz(20)), Frequency::mhz(12));
        model.observe(Time::ZERO, rest);
        for now in BTreeSet::from([Time::us(5), b_rises, a_falls]) {
            model.observe(now, rest.with(port::FILAMENT_A, now < a_falls).with(port::FILAMENT_B, now >= b_rises));
        }
        model.violations().iter().map(|violation| violation.rule).collect::<Vec<_>>()
    };
    assert_eq!(rules(Time::us(31), Time::us(30)), []);
    assert_eq!(rules(Time::ns(30_900), Time::us(30)), [Rule::FilamentBridge]);
    assert_eq!(rules(Time::us(29), Time::us(30)), [Rule::FilamentBridge]);
}

#[test]
fn a_rate_too_slow_to_lock_to_the_scan_is_refused_with_the_range() {
    let error = Design::builder(&CU20029).tube(heated(Frequency::hz(50))).build().unwrap_err().to_string();
    assert!(error.contains("use 2500 Hz to"), "{error}");
}
