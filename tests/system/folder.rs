//! An empty folder in which to run the command, as a user would.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use relight::support::files;
use serde_json::Value;
use tempfile::TempDir;

use crate::common;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Outcome {
    /// None if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Sorted, and hidden ones too.
    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn run(&self, command: &mut Command) -> Outcome {
        let output = command.current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// All that `command` prints here, where it must succeed. That is kept under the hash of the command, the
    /// folder's files and the version of `tool`.
    pub fn printed_by(&self, tool: &str, command: &[&str]) -> String {
        let version = Self::new().run(Command::new(tool).arg("-V")).done().stdout;
        let inputs: Vec<_> = self.names().into_iter().map(|name| (files::sha256(self.read(&name)), name)).collect();
        let (cache, hash) =
            (files::cache_folder("proofs").unwrap(), files::sha256(format!("{version} {command:?} {inputs:?}")));
        let kept = cache.join(format!("{tool}-{}", &hash[..32]));
        let _lock = files::lock(&kept).unwrap();
        if !files::is_stored(&kept) {
            let Outcome { stdout, stderr, .. } = self.run(Command::new(command[0]).args(&command[1..])).done();
            let draft = kept.with_extension("draft");
            fs::write(&draft, stdout + &stderr).unwrap();
            files::store(&draft, &kept).unwrap();
        }
        fs::read_to_string(kept).unwrap()
    }

    /// `arguments` are separated by spaces.
    pub fn relight(&self, arguments: &str) -> Outcome {
        self.run(&mut relight(arguments))
    }

    /// With the file `input` on standard input.
    pub fn pipe(&self, input: &str, arguments: &str) -> Outcome {
        self.run(relight(arguments).stdin(File::open(self.path(input)).unwrap()))
    }
}

/// `arguments` are separated by spaces.
pub fn relight(arguments: &str) -> Command {
    let mut command = common::relight();
    command.args(arguments.split_whitespace());
    command
}

impl Outcome {
    #[track_caller]
    pub fn done(self) -> Self {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Standard output, which must be one JSON value and nothing else.
    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.done().stdout).unwrap()
    }

    /// The report's rows, without their trailing spaces and without the empty rows at the end.
    #[track_caller]
    pub fn text(self) -> String {
        let report = self.json();
        let rows: Vec<_> =
            report["text"].as_array().unwrap().iter().map(|row| row.as_str().unwrap().trim_end()).collect();
        rows.join("\n").trim_end().to_owned()
    }

    /// Asserts exit status 2, no result, and an error that has each of `parts`.
    #[track_caller]
    pub fn refused(self, parts: &[&str]) {
        self.ended_with(2, parts);
    }

    #[track_caller]
    pub fn ended_with(self, status: i32, parts: &[&str]) {
        assert_eq!((self.status, self.stdout.as_str()), (Some(status), ""), "{}", self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no {part:?} in {:?}", self.stderr);
        }
    }
}
