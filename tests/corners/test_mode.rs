//! The T series' test mode, past the first time round.

use relight::constraints::Time;
use relight::hdl::Design;
use relight::hdl::module::CU20029;

use crate::common;

#[test]
fn after_the_katakana_table_the_international_one_comes_round_again() {
    let design = Design::builder(&CU20029).clock(CU20029.slowest_clock).set("test", "on").unwrap().build().unwrap();
    let mut bench = common::bench(&design);
    // Each table has 224 codes, and a page has 40 and lasts 1.024 s. So the third table's C4h is on page 15.
    bench.wait(Time::ms(1024) * 15 + Time::ms(500)).unwrap();
    let picture = bench.next_picture().unwrap();
    let cell = 2 * 224 + (0xC4 - 0x20) - 15 * 40;
    assert_eq!(picture.text.concat().chars().nth(cell), Some('Ä'), "{:?}", picture.text);
}
