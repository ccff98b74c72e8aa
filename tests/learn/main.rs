//! `inspect`, `lesson` and `learn`.

mod command;
#[path = "../common/mod.rs"]
mod common;
mod damaged;
mod gateware;
mod inspect;
mod judge;
mod lesson;
mod original;
mod recovery;

/// `few` seeds, or `many` in the sweep. `RELIGHT_SEED` gives others, as `7` or `0-99`.
fn seeds(few: u64, many: u64) -> std::ops::Range<u64> {
    match std::env::var("RELIGHT_SEED") {
        Ok(seeds) => {
            let (first, last) = seeds.split_once('-').unwrap_or((&seeds, &seeds));
            first.parse().unwrap()..last.parse::<u64>().unwrap() + 1
        }
        Err(_) => 0..if common::is_sweep() { many } else { few },
    }
}

/// Runs `relight` in a folder, and gives its exit status, standard output and standard error.
fn run(folder: &std::path::Path, arguments: &str) -> (i32, String, String) {
    let output = common::relight().current_dir(folder).args(arguments.split_whitespace()).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// An original with a latch, shifted while lit, and with only its own channels.
fn plain_original(module: &'static relight::hdl::Module, grids: original::Grids, lines: usize) -> original::Original {
    use original::{MS, Original, Signal, US, Wiring};
    let suits = |original: &Original| original.scan.shifts_lit && original.wiring.absent.is_empty();
    let wired = |seed| {
        Original::wired(module, seed, Wiring::of_kind(module, grids, true, lines, &mut fastrand::Rng::with_seed(seed)))
    };
    let mut original = (0..).map(wired).find(suits).unwrap();
    original.analyser.channels.retain(|&signal| signal < Signal::Idle(false));
    Original { byte_time: 260 * US, wait_time: MS, lead: 50 * MS, ..original }
}
