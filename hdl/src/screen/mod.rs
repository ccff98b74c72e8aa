//! Refresh RAM and character generator. Each series wires these blocks into a screen that answers the scan.

mod blinker;
mod glyph_store;
mod mover;
mod refresh_ram;
mod t_screen;
mod t_user_glyphs;
mod u_memory;
mod u_screen;
mod u_window;
mod y_screen;

use crate::prelude::*;
pub use blinker::Blinker;
pub use glyph_store::GlyphAccess;
pub use mover::Move;
pub use t_screen::{TCell, TLook, TScreen};
pub use t_user_glyphs::GlyphCommand;
pub use u_screen::{ULook, UScreen};
pub use y_screen::{YCell, YEdit, YLook, YScreen};

/// A cell's position, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Place {
    pub column: Bits<6>,
    pub row: Bits<3>,
}
