//! Power cuts, resets, damage, a missing chip and a hostile host.

use fastrand::Rng;
use relight::constraints::Time;
use relight::hdl::module::CU24043;
use relight::hdl::{Design, HostPort, port};
use relight::sim::flash::{ERASE_TIME, FLASH_PINS, Flash, FlashImage, PROGRAM_TIME};
use relight::sim::{Bench, Session};

use super::{BANKS, END_SET_UP, SET_UP, define, design, flash_image, font, font_held, image, record, start};
use crate::common::{self, send};
use crate::traffic::hex;

/// A module that has just been sent the last byte of font 3.
fn writing(design: &Design, image: &FlashImage) -> Session {
    let mut session = start(design, HostPort::Parallel, Some(image.clone()));
    send(&mut session, &define(3));
    session
}

/// When each erase and program of the write ends, and how long it takes.
fn operations(design: &Design, image: &FlashImage) -> Vec<(Time, Time)> {
    let mut session = writing(design, image);
    let bench = session.bench();
    let mut ends = Vec::new();
    while !bench.pins().is_high(port::IDLE) {
        assert!(bench.run_until(bench.now() + Time::seconds(1), FLASH_PINS | port::IDLE.mask()).unwrap());
        if bench.flash().unwrap().operations() > ends.len() as u64 {
            ends.push((bench.now(), if ends.is_empty() { ERASE_TIME } else { PROGRAM_TIME }));
        }
    }
    assert_eq!(ends.len(), 6, "one erase and five pages");
    ends
}

/// Interrupts a write of font 3 with the script `mishap`, at each of `points` in each operation, in thousandths of it
/// before its end. The font must be `old` until the last operation ends, and then new.
fn interrupt(records: [&[u8]; 2], old: u8, mishap: &str, points: &[u64], mut then: impl FnMut(&mut Session)) {
    let design = design();
    let image = image(&design, records);
    let operations = operations(&design, &image);
    for (index, &(end, length)) in operations.iter().enumerate() {
        for &point in points {
            let mut session = writing(&design, &image);
            session.bench().run_until(end - length * point / 1000, 0).unwrap();
            send(&mut session, mishap);
            let held = font_held(&mut session);
            let allowed = match (index + 1 == operations.len(), point) {
                (true, 0) => held == 3,
                // The chip may have all that it needs a little early, and a reset does not stop it.
                (true, ..=1000) => held == 3 || held == old,
                _ => held == old,
            };
            assert!(allowed, "font {held} after {mishap} at {point} before the end of operation {index}");
            then(&mut session);
        }
    }
}

#[test]
fn a_power_cut_at_any_step_of_a_write_leaves_the_old_font_or_the_new() {
    // While the command is being sent, when few bits have changed, half way, when nearly all have, and just after.
    interrupt([&record(1, 4, 1), &record(1, 5, 2)], 2, "power-cycle", &[1100, 960, 500, 20, 0], |_| ());
}

#[test]
fn a_power_cut_in_the_first_or_second_write_leaves_the_old_font_or_the_new() {
    interrupt([&[], &[]], 0, "power-cycle", &[500], |_| ());
    interrupt([&record(1, 4, 2), &[]], 2, "power-cycle", &[500], |_| ());
}

#[test]
fn a_reset_in_a_write_leaves_a_whole_font_and_the_next_write_works() {
    interrupt([&record(1, 5, 2), &record(1, 4, 1)], 2, "reset", &[1100, 500], |session| {
        send(session, &format!("{} 00 power-cycle", define(1)));
        assert_eq!(font_held(session), 1);
    });
}

#[test]
fn a_font_that_stops_short_changes_nothing() {
    let design = design();
    let image = image(&design, [&record(1, 4, 1), &record(1, 5, 2)]);
    for mishap in ["power-cycle", "reset"] {
        let mut session = start(&design, HostPort::Parallel, Some(image.clone()));
        send(&mut session, &format!("{} wait 5ms {mishap}", define(3).rsplit_once(' ').unwrap().0));
        assert_eq!(font_held(&mut session), 2);
        assert!(*flash_image(&mut session) == image);
    }
}

#[test]
fn a_damaged_bank_gives_the_other_and_two_give_an_empty_font() {
    let design = design();
    let held = |records: [&[u8]; 2]| font_held(&mut start(&design, HostPort::Parallel, Some(image(&design, records))));
    let (older, newer) = (record(1, 4, 1), record(1, 5, 2));
    // The mark, the version, the sequence number, the font's ends and middle, and the checksum's ends.
    for place in [0, 3, 4, 5, 600, 1124, 1125, 1128] {
        let damaged =
            |record: &[u8]| [&record[..place], &[record[place] ^ (1 << (place % 8))], &record[place + 1..]].concat();
        assert_eq!(held([&older, &damaged(&newer)]), 1, "byte {place}");
        assert_eq!(held([&damaged(&newer), &older]), 1, "byte {place}");
        assert_eq!(held([&damaged(&older), &damaged(&newer)]), 0, "byte {place}");
    }
    assert_eq!(held([&damaged_by_swap(&newer), &older]), 1);
    assert_eq!(held([&[0; 0x1000], &[0; 0x1000]]), 0);
    assert_eq!(held([&older, &record(2, 5, 2)]), 1, "a version from the future is not read");
}

/// Damage that a plain sum would miss.
fn damaged_by_swap(record: &[u8]) -> Vec<u8> {
    let mut record = record.to_vec();
    record[100..200].reverse();
    record
}

#[test]
fn a_board_with_no_flash_starts_and_outlives_a_font() {
    for miso in [false, true] {
        let mut session = start(&design(), HostPort::Parallel, None);
        session.bench().set(port::FLASH_MISO, miso).unwrap();
        // The datasheet gives the module 100 ms to start.
        assert!(session.bench().run_until(Time::ms(100), port::PBUSY.mask()).unwrap(), "MISO at {miso}");
        assert_eq!(font_held(&mut session), 0);
        send(&mut session, &format!("{} {END_SET_UP} \"Alive\"", define(1)));
        assert_eq!(common::finish(session).picture.trimmed_text()[0], "Alive");
    }
}

#[test]
fn random_input_writes_nothing_outside_the_banks() {
    let design = design();
    let before = image(&design, [&[], &[]]);
    let mut session = start(&design, HostPort::Parallel, Some(before.clone()));
    let mut rng = Rng::with_seed(1);
    for _ in 0..12 {
        // Too few bytes for a font, or too many, with commands of the flash chip and of set-up mode among them.
        let byte =
            |_| if rng.bool() { rng.u8(..) } else { rng.choice(*b"\x1F\x28\x65\x14\x02\x06\x20\xC7\xD8").unwrap() };
        let bytes: Vec<u8> = (0..1300).map(byte).collect();
        let (length, mishap) = (rng.usize(1080..1300), rng.choice(["reset", "power-cycle"]).unwrap());
        send(
            &mut session,
            &format!("{SET_UP} 1F 28 65 14 {} wait {}us {mishap}", hex(&bytes[..length]), rng.u32(..9_000)),
        );
    }
    assert!(session.bench().flash().unwrap().operations() > 20, "the input must reach the flash");
    let outside = |image: &FlashImage| [&image.bytes()[..BANKS[0]], &image.bytes()[BANKS[1] + 0x1000..]].concat();
    assert!(outside(flash_image(&mut session)) == outside(&before));
    common::finish(session);
}

/// Runs until the module is idle. `monitor` sees the flash pins, and `miso` answers.
fn write_watched(bench: &mut Bench, monitor: &mut Flash, mut miso: impl FnMut(bool) -> bool) -> relight::Result<()> {
    while !bench.pins().is_high(port::IDLE) {
        assert!(bench.run_until(bench.now() + Time::seconds(1), FLASH_PINS | port::IDLE.mask())?);
        let honest = monitor.observe(bench.now(), bench.pins())?;
        bench.set(port::FLASH_MISO, miso(honest))?;
    }
    Ok(())
}

#[test]
fn a_chip_that_answers_with_noise_is_written_only_in_the_banks() {
    let design = design();
    for seed in 0..4 {
        let (mut rng, mut monitor) = (Rng::with_seed(seed), Flash::new(&design, FlashImage::erased(&design)).unwrap());
        let mut session = start(&design, HostPort::Parallel, None);
        write_watched(session.bench(), &mut monitor, |_| rng.bool()).unwrap();
        send(&mut session, &define(1));
        write_watched(session.bench(), &mut monitor, |_| rng.bool()).unwrap();
        monitor.power_cycle(session.bench().now());
        assert!(monitor.operations() > 0);
    }
}

#[test]
fn the_model_fails_gateware_that_writes_outside_its_banks() {
    let elsewhere = Design::builder(&CU24043).flash_address(0x4_2000).build().unwrap();
    let mut monitor = Flash::new(&elsewhere, FlashImage::erased(&elsewhere)).unwrap();
    let mut session = start(&design(), HostPort::Parallel, None);
    write_watched(session.bench(), &mut monitor, |honest| honest).unwrap();
    send(&mut session, &define(1));
    let error = write_watched(session.bench(), &mut monitor, |honest| honest).unwrap_err();
    assert!(error.exit_status() == 1 && error.to_string().contains("40000h, outside"), "{error}");
}

#[test]
fn a_first_font_that_stops_short_leaves_the_empty_one() {
    let mut session = start(&design(), HostPort::Parallel, Some(FlashImage::erased(&design())));
    send(&mut session, &format!("{SET_UP} 1F 28 65 14 {} reset", hex(&font(1)[..500])));
    assert_eq!(font_held(&mut session), 0);
}
