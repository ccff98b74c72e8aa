//! Real builds of every module for every board, for `tests/sweep`.

use relight::hdl::Series;
use relight::hdl::module::SHIPPED;

use crate::folder::{Folder, relight};

#[test]
#[ignore = "for tests/sweep"]
fn every_module_meets_timing_on_every_board_with_open_tools() {
    let folder = Folder::new();
    folder.run(relight("release").env("RELIGHT_KEEP_ROUTES", "tests")).done();
    let on_icestick = SHIPPED.iter().filter(|module| module.series() != Series::Y).count();
    assert_eq!(folder.text("dist/SHA256SUMS").matches("/report.json").count(), 5 * SHIPPED.len() + on_icestick);
}
