//! Finding and running the FPGA tools.

mod memo;
mod pinned;
mod suite;

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use relight_support::{Error, Result, files, shown};
use tempfile::TempDir;

pub use suite::{Found, NEXTPNR_ECP5, NEXTPNR_GOWIN, NEXTPNR_ICE40, Suite, YOSYS};

use crate::Progress;

/// How many lines of a failed tool's log are shown.
const LINES_SHOWN: usize = 12;
/// In the scratch folder, while a tool runs: all that it prints.
const OUTPUT: &str = "output";

/// How a tool ended: well, or with this status.
type Ending = std::result::Result<(), String>;

/// Where yosys and nextpnr come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ToolChoice {
    /// Those on PATH if they are new enough, and otherwise the pinned ones.
    #[default]
    Auto,
    /// The pinned YoWASP builds, which give the same bytes on every machine.
    Pinned,
}

/// A program, and how to start it.
#[derive(Clone, Debug)]
pub struct Program {
    name: &'static str,
    path: PathBuf,
    /// Where a pinned YoWASP build keeps its machine code.
    compiled: Option<PathBuf>,
}

impl Program {
    /// The file `file_name` in the first folder of PATH that has one.
    pub fn on_path(name: &'static str, file_name: &str) -> Option<Self> {
        let file_name = format!("{file_name}{}", std::env::consts::EXE_SUFFIX);
        let folders = std::env::var_os("PATH")?;
        let path = std::env::split_paths(&folders).map(|folder| folder.join(&file_name)).find(|path| path.is_file())?;
        Some(Self { name, path: std::path::absolute(path).ok()?, compiled: None })
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        command.stdin(Stdio::null()).envs(self.compiled.iter().map(|folder| ("YOWASP_CACHE_DIR", folder)));
        command
    }

    /// Changes whenever the program does.
    fn identity(&self) -> std::io::Result<String> {
        if self.compiled.is_some() {
            // Its path has its version.
            return Ok(format!("{:?}", (&self.path, pinned::RUNTIME, std::env::consts::ARCH)));
        }
        Ok(format!("{:?}", (files::sha256(fs::read(&self.path)?), self.path.metadata()?.modified()?)))
    }

    /// All that it prints, if it succeeds.
    fn ask(&self, argument: &str) -> Option<String> {
        let output = self.command().arg(argument).output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned())
    }
}

/// A scratch folder in which the tools run. They see only fixed relative names, so nothing of the user's paths
/// reaches a script or the bitstream.
pub struct Workshop<'a> {
    scratch: TempDir,
    logs: &'a Path,
    choice: ToolChoice,
    progress: Progress<'a>,
    versions: BTreeMap<String, String>,
}

impl<'a> Workshop<'a> {
    pub fn new(logs: &'a Path, choice: ToolChoice, progress: Progress<'a>) -> Result<Self> {
        let scratch = tempfile::Builder::new().prefix("relight-").tempdir();
        let scratch = scratch.map_err(|error| Error::failed(format!("cannot make a temporary folder: {error}")))?;
        let versions = BTreeMap::from([("relight".into(), env!("CARGO_PKG_VERSION").into())]);
        Ok(Self { scratch, logs, choice, progress, versions })
    }

    pub fn find(&mut self, suite: &Suite) -> Result<Found> {
        let found = suite.find(self.choice, self.progress)?;
        self.record(found.program.name, &found.version);
        if let Some(packer) = &found.packer {
            self.record(packer.name, &found.packer_version);
        }
        Ok(found)
    }

    pub fn record(&mut self, tool: &str, version: &str) {
        self.versions.insert(tool.into(), version.into());
    }

    pub fn into_versions(self) -> BTreeMap<String, String> {
        self.versions
    }

    pub fn put(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        files::write(&self.scratch.path().join(name), contents)
    }

    /// Reads a file that a tool should have written.
    pub fn take(&self, name: &str) -> Result<Vec<u8>> {
        let bytes = fs::read(self.scratch.path().join(name)).ok().filter(|bytes| !bytes.is_empty());
        bytes.ok_or_else(|| Error::failed(format!("the tools wrote no {name}; see the logs in {}", shown(self.logs))))
    }

    /// Runs `program`, keeps its output as the file `log_name` and returns it. A failure quotes it.
    pub fn run(&self, program: &Program, arguments: &[String], log_name: &str) -> Result<String> {
        self.run_explained(program, arguments, log_name, |_| None)
    }

    /// As [`Self::run`], but a failure starts with what `explain` makes of the log, if anything.
    pub fn run_explained(
        &self,
        program: &Program,
        arguments: &[String],
        log_name: &str,
        explain: impl Fn(&str) -> Option<String>,
    ) -> Result<String> {
        let (ending, log) = self.execute(program, arguments)?;
        files::write(&self.logs.join(log_name), &log)?;
        let summary = |status| explain(&log).unwrap_or_else(|| format!("{} failed ({status})", program.name));
        ending.map_err(|status| self.failure(&summary(status), &log, log_name))?;
        Ok(log)
    }

    /// As [`Self::run`], for a step whose output is not worth keeping. `arguments` are separated by spaces.
    pub fn run_unlogged(&self, program: &Program, arguments: &str) -> Result<String> {
        let (ending, log) = self.execute(program, &words(arguments))?;
        let failure =
            |status| Error::failed(format!("{} failed ({status}):\n{}", program.name, excerpt(&log).trim_end()));
        ending.map_err(failure)?;
        Ok(log)
    }

    fn execute(&self, program: &Program, arguments: &[String]) -> Result<(Ending, String)> {
        (self.progress)(&format!("running {}...", program.name));
        let (scratch, path) = (self.scratch.path(), self.scratch.path().join(OUTPUT));
        let fail = |error| Error::failed(format!("cannot run {}: {error}", program.name));
        let run = || {
            let output = File::create(&path)?;
            let mut command = program.command();
            let status =
                command.args(arguments).current_dir(scratch).stdout(output.try_clone()?).stderr(output).status()?;
            Ok(if status.success() { Ok(()) } else { Err(status.to_string()) })
        };
        let ending = memo::recall_or(program, arguments, scratch, || run().map_err(fail))?;
        // A log has times in it, and must not count among the next tool's inputs.
        let log = fs::read(&path).and_then(|log| fs::remove_file(&path).map(|()| log)).map_err(fail)?;
        Ok((ending, String::from_utf8_lossy(&log).into_owned()))
    }

    pub fn failure(&self, summary: &str, log: &str, log_name: &str) -> Error {
        let path = self.logs.join(log_name);
        Error::failed(format!("{summary}:\n{}The whole log is {}", excerpt(log), shown(path)))
    }
}

/// Splits a command line. Every name from a board file is one word.
pub fn words(line: &str) -> Vec<String> {
    line.split_whitespace().map(str::to_owned).collect()
}

/// The lines that tell of an error, missed timing or a full chip; or failing those, the last ones.
fn excerpt(log: &str) -> String {
    let overfull = |line: &str| {
        let share = line.strip_suffix('%').and_then(|line| line.rsplit(' ').next()?.parse::<u32>().ok());
        share.is_some_and(|percent| percent > 100)
    };
    let relevant = |line: &&str| ["ERROR", "FAIL at"].iter().any(|mark| line.contains(mark)) || overfull(line);
    let lines: Vec<&str> = log.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    let mut shown: Vec<&str> = lines.iter().copied().filter(relevant).collect();
    if shown.is_empty() {
        shown = lines;
    }
    shown[shown.len().saturating_sub(LINES_SHOWN)..].iter().map(|line| format!("    {line}\n")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_keeps_the_error_and_the_resource_that_ran_out() {
        let log = "Info: Packing\nInfo:  LC: 600/ 1280 46%\nInfo:  RAM: 18/ 16 112%\nERROR: Unable to place\nbye\n";
        assert_eq!(excerpt(log), "    Info:  RAM: 18/ 16 112%\n    ERROR: Unable to place\n");
    }

    #[test]
    fn an_excerpt_with_no_error_line_is_the_end_of_the_log() {
        let log: String = (1..=100).map(|line| format!("{line}\n")).collect();
        assert!(excerpt(&log).starts_with("    89\n") && excerpt(&log).ends_with("    100\n"));
    }
}
