//! How long `tests/run` takes. The caches are warm only if it has been run since the last change.

use std::process::Command;
use std::time::Instant;

use relight::{Error, Result};

use crate::Table;

pub fn run(table: &mut Table) -> Result<()> {
    table.heading("The tests");
    let mut tests = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/run"));
    let start = Instant::now();
    if !tests.output().map_err(|error| Error::failed(format!("cannot run tests/run: {error}")))?.status.success() {
        return Err(Error::failed("tests/run fails; run it alone to see why"));
    }
    let minutes = start.elapsed().as_secs_f64() / 60.0;
    table.target("`tests/run`", format!("{minutes:.1} minutes"), "5 or fewer", minutes <= 5.0);
    Ok(())
}
