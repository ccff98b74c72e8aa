//! The commented `relight.toml` and `tube.toml` that a retrofit starts from.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use relight_constraints::board::Board;
use relight_constraints::module::ASSUMED_TUBE;
use relight_constraints::module::setting::{CONSOLE, Setting};
use relight_constraints::tube::{self, Driver, PRESETS};
use relight_hdl::{Design, Module};
use relight_support::{Error, Result, files, shown};

use crate::adapter::{self, Adapter};
use crate::circuit::Circuit;
use crate::{Target, USUAL_POWER_UP, pinout, power_up, project, target};

const TUBE_FILE: &str = "tube.toml";

/// Writes `relight.toml` and `tube.toml` into `folder`, and gives their paths. If either exists, writes neither.
///
/// `board` is a shipped board's name or the path of a board file.
pub fn start_project(folder: &Path, module: &'static Module, board: &str) -> Result<[PathBuf; 2]> {
    start(folder, module, board, None)
}

/// As [`start_project`], for the boards in `hardware/`. `adapter` is their name, `pmod`.
pub fn start_adapter_project(
    folder: &Path,
    module: &'static Module,
    board: &str,
    adapter: &str,
) -> Result<[PathBuf; 2]> {
    start(folder, module, board, Some(Adapter::find(adapter)?))
}

fn start(folder: &Path, module: &'static Module, board: &str, adapter: Option<Adapter>) -> Result<[PathBuf; 2]> {
    let adapter_line = format!("{}adapter = \"{}\"", if adapter.is_some() { "" } else { "# " }, adapter::NAME);
    let target = Target::of_project(Board::find(board, Path::new(""))?, Vec::new(), adapter, None);
    let design = first_design(module, &target)?;
    let paths = [folder.join(project::FILE), folder.join(TUBE_FILE)];
    if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        return Err(
            Error::input("exists, and is never overwritten; move it or choose another folder").at(path.display())
        );
    }
    let pins = pin_lines(&design, &target)?;
    files::make_folder(folder)?;
    let board = if Board::is_path(board) { path_from(folder, Path::new(board.trim()))? } else { target.board.name };
    let name =
        module.description().path.as_ref().map_or(Ok(module.part_number.into()), |path| path_from(folder, path))?;
    let profile = tube_file(&design)?;
    create(&paths[0], &project_file(&design, &name, &board, &adapter_line, &pins))?;
    create(&paths[1], &profile).inspect_err(|_| drop(fs::remove_file(&paths[0])))?;
    Ok(paths)
}

/// The factory's module, with the console where the board has a serial port for it and a clock that suits.
fn first_design(module: &'static Module, target: &Target) -> Result<Design> {
    let factory = target.fit(Design::builder(module));
    let has_port = |design: &Design| pinout::own_serial(&Circuit::new(design), &target.board).is_some();
    let with_console = factory.clone().set(CONSOLE.key, "on")?.build();
    with_console.ok().filter(has_port).map_or_else(|| factory.build(), Ok)
}

/// Fails if the file has appeared meanwhile.
fn create(path: &Path, text: &str) -> Result<()> {
    let refuse = |error| Error::input(format!("cannot write {}: {error}", shown(path)));
    let mut file = File::create_new(path).map_err(refuse)?;
    file.write_all(text.as_bytes()).map_err(refuse).inspect_err(|_| drop(fs::remove_file(path)))
}

/// The relative path from `folder` to `file`, so that the two can be moved together.
fn path_from(folder: &Path, file: &Path) -> Result<String> {
    let resolve = |path: &Path| path.canonicalize().map_err(|error| Error::input(error.to_string()).at(path.display()));
    let (folder, file) = (resolve(folder)?, resolve(file)?);
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    // No relative path leads to another of Windows' drives.
    let mut path = PathBuf::from(if shared == 0 { "" } else { "." });
    path.extend(folder.components().skip(shared).filter(|_| shared > 0).map(|_| ".."));
    path.extend(file.components().skip(shared));
    Ok(path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").replace("./../", "../"))
}

/// A JSON string is a TOML string too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn pin_lines(design: &Design, target: &Target) -> Result<String> {
    let line = |wire: &pinout::Wire| {
        Some(format!("# {:<24}# {}\n", format!("{} = \"{}\"", wire.name, wire.pin), wire.header.as_ref()?))
    };
    Ok(pinout::assign(&Circuit::on(design, target)?, target)?.iter().filter_map(line).collect())
}

fn project_file(design: &Design, name: &str, board: &str, adapter: &str, pins: &str) -> String {
    let module = design.module();
    let setting = |(setting, (key, value)): (&Setting, (&str, &str))| {
        format!("# {}: {}\n{key} = \"{value}\"\n", setting.about, setting.values.join(", "))
    };
    format!(
        include_str!("../templates/relight.toml.in"),
        format = project::FORMAT,
        module = quoted(name),
        board = quoted(board),
        adapter = adapter,
        pinout = target::PINOUT,
        tube = TUBE_FILE,
        simulated_power_up = power_up::SIMULATED,
        settings = module.settings.iter().zip(design.settings().iter()).map(setting).collect::<String>(),
        pins = pins.trim_end(),
    )
}

/// An assumed profile with every key explained, or else a copy of the module's own.
fn tube_file(design: &Design) -> Result<String> {
    let (module, tube) = (design.module(), design.profile());
    let own = module.description().profile()?;
    if module.description().profile_path().is_some() {
        return Ok(own.text().to_owned());
    }
    if !module.tube.ends_with(ASSUMED_TUBE) {
        // A shipped profile's wait suits only a simulation.
        return Ok(own.text().replace("power_up = \"1ms\"", &format!("power_up = \"{USUAL_POWER_UP}\"")));
    }
    let Driver { max_clock, clock_idle, setup, hold, latch_width, latch_active, blank_active, .. } = tube.driver;
    let preset = PRESETS.iter().find(|preset| preset.driver == tube.driver).expect("shipped profiles use presets");
    let (_, wiring) = own.text().split_once("[wiring]\n").expect("every profile has a wiring");
    Ok(format!(
        include_str!("../templates/tube.toml.in"),
        format = tube::FORMAT,
        module = module.part_number,
        presets = tube::presets()
            .map(|(preset, _)| format!("#   {:<14}{}\n", preset.name, preset.checked))
            .collect::<String>(),
        preset = preset.name,
        max_clock = max_clock,
        clock_idle = clock_idle.name(),
        setup = setup,
        hold = hold,
        latch_width = latch_width,
        latch_active = latch_active.name(),
        blank_active = blank_active.name(),
        refresh = tube.limits.refresh,
        settle = tube.limits.settle,
        min_lit = tube.limits.min_lit,
        power_up = USUAL_POWER_UP,
        dots = module.geometry.dots_per_cell(),
        wiring = wiring.trim_end(),
    ))
}
