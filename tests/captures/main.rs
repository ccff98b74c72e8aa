//! `relight replay`, `relight compare` and `relight serve`.

#[path = "../common/mod.rs"]
mod common;

mod bad_input;
mod clocked;
mod compare;
mod exports;
mod film;
mod formats;
mod fuzz;
mod gaps;
mod lcdproc;
mod listing;
mod monitor;
mod original;
mod outrun;
mod real_hosts;
mod recording;
mod run;
mod serve;
mod served;
mod warnings;
mod wiring;
