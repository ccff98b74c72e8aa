//! Loading a finished build into a board, with openFPGALoader.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use relight_support::{Error, Result, files};

use crate::tools::Program;
use crate::{Progress, Report};

const LOADER: &str = "openFPGALoader";
/// What it prints when nothing answers on USB.
const NO_BOARD: &[&str] = &["device not found", "no device found"];
/// What it prints when a board answers but cannot be opened.
const NO_ACCESS: &str = "usb_open() failed";
/// What it prints when the flash's status register forbids writing.
const PROTECTED: &str = "block protection is set";
/// What it prints when it reads the flash back, or compares a Gowin FPGA's checksum with the file's.
const CHECKED: &[&str] = &["Verifying write", "CRC check"];

/// Where a bitstream is loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// Kept without power. Only the blocks that the bitstream covers are erased, so the font stays.
    Flash,
    /// The FPGA alone, until power is lost.
    Sram,
}

/// Loads the build in `folder`. `extra` goes to openFPGALoader as it is, and what that prints goes to standard error.
pub fn load(folder: &Path, memory: Memory, extra: &[OsString], progress: Progress) -> Result<()> {
    let report = Report::read(folder)?;
    let board = report.board.escape_debug();
    let names = [("board", &report.loader_board), ("cable", &report.loader_cable)];
    let connection: Vec<_> =
        names.into_iter().filter_map(|(option, name)| Some(format!("--{option}={}", name.as_ref()?))).collect();
    if connection.is_empty() {
        let mend = "load it with the board maker's own tool, or add a [loader] table to the board file";
        return Err(Error::input(format!("the {board} board has no {LOADER} name; {mend}")));
    }
    let bitstream = checked_bitstream(folder, &report)?;
    let missing = || Error::failed(format!("{LOADER} is not on PATH; install it (Debian: apt install openfpgaloader)"));
    let mut command = Program::on_path(LOADER, LOADER).ok_or_else(missing)?.command();
    let destination: &[&str] = match memory {
        Memory::Flash => &["--write-flash", "--verify"],
        Memory::Sram => &["--write-sram"],
    };
    command.args(connection).args(destination).args(extra).arg(&bitstream);

    if report.assumed_tube {
        progress("warning: this build is for an ASSUMED tube wiring; do not connect it to a real tube");
    }
    report.warnings.iter().for_each(|warning| progress(&format!("warning: {warning}")));
    let arguments: Vec<_> = command.get_args().map(|argument| argument.to_string_lossy()).collect();
    progress(&format!("running {LOADER} {}", arguments.join(" ")));
    let (status, output) = echo(command).map_err(|error| Error::failed(format!("cannot run {LOADER}: {error}")))?;
    let complaint = complaint(&output.replace(&*bitstream.to_string_lossy(), ""));
    if status.success() && complaint.is_none() {
        if memory == Memory::Flash && !CHECKED.iter().any(|sign| output.contains(sign)) {
            progress(&format!("warning: {LOADER} did not check what it wrote to the {board}"));
        }
        Ok(())
    } else if output.contains(PROTECTED) {
        let mend = "if nothing in it needs that protection, add `-- --unprotect-flash`";
        Err(Error::failed(format!("the {board}'s flash is write-protected, so its old image still runs; {mend}")))
    } else if NO_BOARD.iter().any(|sign| output.to_lowercase().contains(sign)) {
        let mend = format!("plug it in, and check that `{LOADER} --scan-usb` lists it");
        Err(Error::failed(format!("no board is attached: no {board} answers on USB; {mend}")))
    } else if output.contains(NO_ACCESS) {
        Err(Error::failed(format!("you may not open the {board}'s USB device; install {LOADER}'s udev rules")))
    } else {
        let cause = complaint.unwrap_or_else(|| status.to_string());
        Err(Error::failed(format!("{LOADER} could not load the {board} ({cause}); its messages are above")))
    }
}

/// The last line that tells of a failure. The loader prints many such, and still exits with 0.
fn complaint(output: &str) -> Option<String> {
    // Its verbose output names the bits of status registers, such as `Fail Flag`, on lines that start with a tab.
    let is_complaint = |line: &&str| {
        !line.starts_with('\t') && ["error", "fail"].iter().any(|sign| line.to_lowercase().contains(sign))
    };
    output.rsplit(['\n', '\r']).find(is_complaint).map(|line| line.trim().to_owned())
}

/// The bitstream's absolute path, if it is the one that the report describes.
fn checked_bitstream(folder: &Path, report: &Report) -> Result<PathBuf> {
    let refuse = |fault: &str| Error::input(format!("{fault}; run `relight build` again")).at(folder.display());
    let name = report.bitstream.as_ref().ok_or_else(|| refuse("this build made no bitstream"))?;
    let read = std::path::absolute(folder.join(name)).and_then(|path| Ok((fs::read(&path)?, path)));
    let (bytes, path) = read.map_err(|error| refuse(&format!("cannot read {}: {error}", name.escape_debug())))?;
    if report.sha256 != Some(files::sha256(bytes)) {
        return Err(refuse(&format!("{} is not the file that {} describes", name.escape_debug(), Report::FILE)));
    }
    Ok(path)
}

/// Runs `command`, passing on what it prints as it comes, and keeping a copy.
fn echo(mut command: Command) -> io::Result<(ExitStatus, String)> {
    let (mut reader, writer) = io::pipe()?;
    let mut child = command.stdout(writer.try_clone()?).stderr(writer).spawn()?;
    // The command holds the pipe open.
    drop(command);
    let (mut output, mut chunk) = (Vec::new(), [0; 4096]);
    while let count @ 1.. = reader.read(&mut chunk)? {
        // A closed terminal must not interrupt a write to the flash.
        let _ = io::stderr().write_all(&chunk[..count]);
        output.extend(&chunk[..count]);
    }
    Ok((child.wait()?, String::from_utf8_lossy(&output).into_owned()))
}
