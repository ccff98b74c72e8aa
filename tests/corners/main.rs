//! Corners of behaviour that mutants of the gateware pointed to. See `docs/verification.md`.

#[path = "../common/mod.rs"]
mod common;

mod cpu_bus;
mod interruptions;
mod status_pins;
mod timing;
mod user_glyphs;
