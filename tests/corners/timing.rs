//! The Y series' timed behaviour, more closely than a frame can show it.

use relight::constraints::Time;
use relight::hdl::module::CU20027;
use relight::hdl::{HostPort, port};

use crate::common;

const TICK: Time = Time::us(13_500);

#[test]
fn a_slow_shift_lasts_its_whole_time_whenever_it_begins() {
    let mut session = common::session(&common::design(&CU20027, ""), HostPort::Parallel);
    common::send(&mut session, r#"1F 03 1F 73 01 1F 24 13 00 00 00 "A""#);
    for pause in ["400us", "900us"] {
        common::send(&mut session, &format!(r#"wait {pause} "B""#));
        let (start, bench) = (session.bench().now(), session.bench());
        bench.wait_for(port::PBUSY, false).unwrap();
        let lasted = bench.now() - start;
        assert!((TICK * 99 / 100..TICK * 101 / 100).contains(&lasted), "{lasted}");
    }
}

#[test]
fn a_host_that_repeats_the_blink_speed_with_every_update_does_not_hold_the_blink_still() {
    let mut session = common::session(&common::design(&CU20027, ""), HostPort::Parallel);
    // Each phase is 54 ms, and the speed comes again after every picture, which takes under 17 ms.
    common::send(&mut session, &format!(r#"14 1B 54 08 1B 42 "A" {}"#, "1B 54 08 snap ".repeat(10)));
    let snaps = common::finish(session).snaps;
    let mut phases: Vec<_> = snaps.iter().map(|snap| snap.trimmed_text()[0]).collect();
    phases.dedup();
    assert!(phases.starts_with(&["A", ""]), "{phases:?}");
}
