//! Things that happen while the module is in the middle of something else.

use relight::constraints::Time;
use relight::hdl::module::{CU205, CU20027};
use relight::hdl::{HostPort, port};
use relight::sim::host::WriteTiming;

use crate::common;

#[test]
fn test_mode_undoes_the_hosts_settings_though_it_begins_during_a_command() {
    let mut session = common::session(&common::design(&CU205, ""), HostPort::Parallel);
    session.bench().set(port::SIN, false).unwrap();
    common::send(&mut session, "1B 4C 00 1B 48 05");
    // Clears back to back, so that the decoder is at work when SIN has been low for 100 ms.
    while session.bench().now() < Time::ms(102) {
        session.write(0x0A).unwrap();
    }
    let picture = common::finish(session).picture;
    assert_eq!(picture.text, [" !\"#$%&'()*+,-./0123"]);
    assert!(picture.cells[0][1..].iter().all(|cell| (cell.level - 1.0).abs() < 0.03), "the display is still dim");
}

#[test]
fn a_reply_is_whole_though_a_reset_cut_the_last_one_short() {
    const ASK_VERSION: &str = r#"1F 28 65 83 "IN" wait 1ms 1F 28 65 40 02"#;
    let mut session = common::session(&common::design(&CU20027, ""), HostPort::Parallel);
    common::send(&mut session, &format!("{ASK_VERSION} wait 400us"));
    let bench = session.bench();
    bench.set(port::RESET_N, false).unwrap();
    bench.wait(Time::ms(1)).unwrap();
    bench.set(port::RESET_N, true).unwrap();
    common::send(&mut session, "wait 2ms");
    common::send(&mut session, &format!("{ASK_VERSION} wait 3ms"));
    let replies = common::finish(session).replies;
    assert!(replies.ends_with(b"\x28\x65\x40F093"), "{replies:02X?}");
}

#[test]
fn a_reset_ends_a_screen_saver() {
    let report = common::run(&common::design(&CU20027, ""), HostPort::Parallel, "1F 28 61 40 03 snap reset");
    assert!(report.snaps[0].cells[1].iter().all(|cell| cell.level > 0.0), "the saver lit nothing");
    assert!(report.picture.cells[1].iter().all(|cell| cell.level == 0.0));
}

#[test]
fn with_the_datasheets_busy_a_write_that_ignores_it_is_given_its_own_20_us() {
    let design = common::design(&CU20027, "busy=datasheet");
    let mut bench = common::bench(&design);
    bench.wait_for(port::IDLE, true).unwrap();
    bench.play(&WriteTiming::Y.write(b'A').hold(Time::us(10)).then(&WriteTiming::Y.write(b'B'))).unwrap();
    let written = bench.now();
    bench.wait_for(port::PBUSY, false).unwrap();
    assert!((Time::us(19)..=Time::us(20)).contains(&(bench.now() - written)), "{}", bench.now() - written);
    assert_eq!(bench.snap().unwrap().trimmed_text()[0], "AB");
}
