//! Many builds in one folder, with checksums.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Mutex;

use relight_constraints::board::Board;
use relight_hdl::{Design, Module};
use relight_support::{Error, Result, files, shown};

use crate::circuit::Circuit;
use crate::{Build, Progress, Report, Target, ToolChoice, family, room};

const CHECKSUMS: &str = "SHA256SUMS";

/// Builds each module for each board with the pinned tools, `jobs` at a time, into `folder/MODULE-BOARD`.
///
/// A module that is far too large for a board is left out there, and `progress` hears why; with nothing left, that is an error.
/// `folder` must be new or empty. Its `SHA256SUMS` is written last, and only if every build succeeded.
pub fn release(
    folder: &Path,
    modules: &[&'static Module],
    boards: &[Board],
    jobs: NonZeroUsize,
    progress: Progress,
) -> Result<Vec<Report>> {
    if fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(Error::input("a release needs an empty folder; remove it or choose another").at(folder.display()));
    }
    let mut builds: Vec<(String, Build)> = Vec::new();
    let mut refusals = Vec::new();
    for board in boards {
        if !family::has_open_flow(board) {
            return Err(Error::input(format!("only ISE can route for the {}; use `relight build`", board.name)));
        }
        let target = Target::new(board.clone());
        for module in modules {
            let name = format!("{}-{}", module.short_name, board.name);
            if builds.iter().any(|(other, _)| *other == name) {
                return Err(Error::input(format!("{name} is asked for twice; name each module and board once")));
            }
            let design = target.fit(Design::builder(module)).build()?;
            match room::check(&Circuit::new(&design), board) {
                Ok(()) => builds.push((name, Build::new(&design, &target)?)),
                Err(refusal) => refusals.push((name, refusal)),
            }
        }
    }
    for (name, refusal) in refusals {
        if builds.is_empty() {
            return Err(refusal);
        }
        progress(&format!("leaving out {name}: {refusal}"));
    }
    files::make_folder(folder)?;
    let reports = run_all(folder, &builds, jobs, progress)?;
    files::write(&folder.join("README.md"), readme(&builds, &reports))?;
    write_checksums(folder)?;
    Ok(reports)
}

/// A failure does not stop the other builds, so one run shows every fault.
fn run_all(folder: &Path, builds: &[(String, Build)], jobs: NonZeroUsize, progress: Progress) -> Result<Vec<Report>> {
    let (waiting, done) = (Mutex::new(builds.iter().enumerate()), Mutex::new(Vec::new()));
    let next = || waiting.lock().expect("no job panics").next();
    let work = || {
        while let Some((index, (name, build))) = next() {
            let progress = |line: &str| progress(&format!("[{}/{}] {name}: {line}", index + 1, builds.len()));
            let result = build.run(&folder.join(name), ToolChoice::Pinned, &progress).map_err(|error| error.at(name));
            done.lock().expect("no job panics").push((index, result));
        }
    };
    std::thread::scope(|scope| (0..jobs.get().min(builds.len())).for_each(|_| drop(scope.spawn(work))));

    let mut done = done.into_inner().expect("no job panics");
    done.sort_by_key(|(index, _)| *index);
    let faults: Vec<_> = done.iter().filter_map(|(_, result)| result.as_ref().err()).map(Error::to_string).collect();
    if !faults.is_empty() {
        return Err(Error::failed(format!("{} of {} builds failed\n{}", faults.len(), done.len(), faults.join("\n"))));
    }
    done.into_iter().map(|(_, result)| result).collect()
}

fn readme(builds: &[(String, Build)], reports: &[Report]) -> String {
    let row = |((name, _), report): (&(String, Build), &Report)| {
        let count = |count: Option<u64>| count.map(|count| count.to_string()).unwrap_or_default();
        let (cells, rams) = (count(report.logic_cells), count(report.block_rams));
        let fmax = report.fmax_mhz.map(|fmax| format!("{fmax:.1}")).unwrap_or_default();
        format!("| {name} | {} | {cells} | {rams} | {} | {fmax} |\n", report.device, report.clock_mhz)
    };
    format!(
        "# relight {} bitstreams\n\n\
         These have the factory's settings and an ASSUMED tube wiring: do not connect them to a real tube. Use them \
         to try a board and the host's side, then build your own with your tube's profile. None has run on hardware.\n\n\
         Check the files with `sha256sum -c {CHECKSUMS}`. Load one with `relight flash FOLDER`, and wire it as its \
         `wiring.md` says.\n\n\
         | Folder | Device | Logic cells | Block RAMs | Clock, MHz | Fmax, MHz |\n|---|---|---|---|---|---|\n{}",
        env!("CARGO_PKG_VERSION"),
        builds.iter().zip(reports).map(row).collect::<String>(),
    )
}

/// Removes the logs, which hold times and so would differ between two releases of one source, and lists the rest.
fn write_checksums(folder: &Path) -> Result<()> {
    fn visit(path: &Path, name: &str, lines: &mut Vec<(String, String)>) -> std::io::Result<()> {
        if path.is_dir() {
            for entry in fs::read_dir(path)? {
                let entry = entry?;
                let name = format!("{name}/{}", entry.file_name().to_string_lossy());
                visit(&entry.path(), name.trim_start_matches('/'), lines)?;
            }
        } else if name.ends_with(".log") {
            fs::remove_file(path)?;
        } else {
            lines.push((name.to_owned(), files::sha256(fs::read(path)?)));
        }
        Ok(())
    }
    let mut lines = Vec::new();
    visit(folder, "", &mut lines).map_err(|error| Error::failed(format!("cannot list {}: {error}", shown(folder))))?;
    lines.sort();
    files::write(
        &folder.join(CHECKSUMS),
        lines.iter().map(|(name, sum)| format!("{sum}  {name}\n")).collect::<String>(),
    )
}
