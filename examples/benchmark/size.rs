//! Logic cells on the iCEBreaker, placed and routed with the pinned tools.

use std::num::NonZeroUsize;

use relight::constraints::board::Board;
use relight::hdl::Series;
use relight::hdl::module::MODULES;
use relight::{Result, bitstreams};

use crate::{Table, scratch_folder};

pub fn run(table: &mut Table) -> Result<()> {
    table.heading("iCE40UP5K logic cells");
    let (folder, jobs) = (scratch_folder()?, std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN));
    let reports = bitstreams::release(folder.path(), MODULES, &[Board::shipped("icebreaker")?], jobs, &|_| ())?;
    for (module, report) in MODULES.iter().zip(reports) {
        let cells = report.logic_cells.expect("nextpnr counts them");
        let (must, aim) = if module.series() == Series::Y { (3_500, 2_640) } else { (1_280, 800) };
        table.target(module.part_number, cells, format_args!("{must} or fewer"), cells <= must);
        table.aim(format_args!("{aim} or fewer"), cells <= aim);
    }
    Ok(())
}
