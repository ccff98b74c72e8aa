//! Whether a design fits a board's FPGA, and which boards have room for one that does not.

use relight_constraints::board::{self, Board, Family};
use relight_hdl::Series;
use relight_support::{Error, Result};

use crate::circuit::Circuit;
use crate::{family, pinout};

/// About what any Y-series module takes of an iCE40. No setting or font makes it much less.
const Y_SERIES: Size = Size { logic_cells: 2_100, block_rams: 27 };

/// What a design takes, or an FPGA has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub logic_cells: u64,
    pub block_rams: u64,
}

impl Size {
    pub fn holds(self, design: Self) -> bool {
        self.logic_cells >= design.logic_cells && self.block_rams >= design.block_rams
    }
}

/// Refuses, before any tool runs, a design that is far too large. Only the tools can count a closer case.
pub fn check(circuit: &Circuit, board: &Board) -> Result<()> {
    match (usual_size(circuit), family::die(board)) {
        (Some(needed), Some(die)) if die.size.logic_cells < needed.logic_cells => {
            Err(Error::input(shortage(circuit, board, "about ", needed, die.size)))
        }
        _ => Ok(()),
    }
}

/// Why a design that the tools have counted does not fit.
pub fn too_large(circuit: &Circuit, board: &Board, needed: Size, available: Size) -> String {
    shortage(circuit, board, "", needed, available)
}

fn shortage(circuit: &Circuit, board: &Board, about: &str, needed: Size, available: Size) -> String {
    // Another family's cells and RAMs are no measure of an iCE40's.
    let others = if board.fpga.family == Family::Ice40 { boards_for(circuit, Some(needed)) } else { None };
    format!(
        "this {} needs {about}{} logic cells and {} block RAMs, and the {}'s {} has {} and {}; use {}",
        circuit.module.part_number,
        needed.logic_cells,
        needed.block_rams,
        board.name,
        board.fpga.device,
        available.logic_cells,
        available.block_rams,
        others.unwrap_or_else(|| "a larger FPGA".into()),
    )
}

/// The shipped boards with open tools and enough pins, as words. With `counted`, the iCE40 ones that hold that.
pub fn boards_for(circuit: &Circuit, counted: Option<Size>) -> Option<String> {
    let has_room = |board: &Board| match counted {
        Some(needed) => family::die(board).is_some_and(|die| die.size.holds(needed)),
        None => usual_size(circuit).zip(family::die(board)).is_none_or(|(needed, die)| die.size.holds(needed)),
    };
    let has_pins = |board: &Board| pinout::header_pins_needed(circuit, board) <= board.header.len();
    let names: Vec<_> = board::SHIPPED
        .iter()
        .map(|(name, _)| Board::shipped(name).expect("a shipped board is sound"))
        .filter(|board| family::has_open_flow(board) && has_room(board) && has_pins(board))
        .map(|board| board.name)
        .collect();
    Some(match names.split_last()? {
        (only, []) => format!("the {only}"),
        (last, others) => format!("the {} or {last}", others.join(", ")),
    })
}

fn usual_size(circuit: &Circuit) -> Option<Size> {
    (circuit.module.series() == Series::Y && !circuit.is_probe).then_some(Y_SERIES)
}
