//! Test mode's pages. One is timed at its true length, and the rest are seen with the timer shortened.

use std::collections::HashSet;

use relight::constraints::Time;
use relight::hdl::module::CU20029;
use relight::hdl::{Design, port};
use relight::sim::Bench;

use super::glyphs::{international, katakana};
use crate::rig::Rig;

const PAGE: Time = Time::ms(1024);

/// In test mode, with the time base that counts pages and blinks `factor` times as fast.
fn hurried(factor: u64) -> Bench {
    let design = Design::builder(&CU20029).clock(CU20029.slowest_clock).set("test", "on").unwrap().build().unwrap();
    let mut verilog = crate::common::verilog_by_instance(&design);
    let after = |from: usize, text: &str| from + verilog[from..].find(text).unwrap() + text.len();
    let start = after(after(after(0, "module relight$time_base("), " last = "), "'h");
    let digits = start..start + verilog[start..].find([',', ';']).unwrap();
    let period = u64::from_str_radix(&verilog[digits.clone()], 16).unwrap() + 1;
    assert_eq!(period % factor, 0);
    verilog.replace_range(digits, &format!("{:x}", period / factor - 1));
    Bench::of_verilog(&design, verilog).unwrap()
}

#[test]
fn a_page_of_test_mode_lasts_a_second() {
    let mut rig = Rig::slow(&CU20029);
    let first = rig.set(port::SIN, false).wait(Time::ms(102)).set(port::SIN, true).picture().text;
    let [early, late] = [Time::ms(1090), Time::ms(1140)].map(|at| {
        let rest = at - rig.bench().now();
        rig.wait(rest).picture().text
    });
    assert!(early == first && late != first, "{first:?}, {early:?}, {late:?}");
}

#[test]
fn test_mode_shows_both_tables_a_screenful_at_a_time_and_then_the_first_again() {
    let mut rig = Rig::slow(&CU20029);
    let characters = international() + &katakana(&mut rig);
    let mut unseen: HashSet<_> = characters.chars().map(|character| rig.glyph(character)).collect();
    let (mut bench, mut text) = (hurried(20), Vec::new());
    for page in 0..16 {
        bench.wait((PAGE * page + PAGE / 4) / 20 - bench.now()).unwrap();
        let picture = bench.next_picture().unwrap();
        assert_ne!(std::mem::replace(&mut text, picture.text.clone()), picture.text, "page {page}");
        unseen.retain(|&glyph| picture.cells.iter().flatten().all(|cell| cell.dots != glyph));
        assert!(page < 11 || unseen.is_empty(), "{} unseen after page {page}", unseen.len());
    }
    // Each table has 224 codes and a page has 40, so the third table's C4h is on page 15.
    assert_eq!(text.concat().chars().nth(2 * 224 + (0xC4 - 0x20) - 15 * 40), Some('Ä'), "{text:?}");
    assert_eq!(bench.violations(), []);
}
