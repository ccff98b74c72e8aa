//! What the test suites share. Every run here checks the glass rules.

// Each suite uses its own part of this.
#![allow(dead_code)]

use std::path::PathBuf;
use std::process::Command;

use relight::hdl::{Design, HostPort, Module};
use relight::sim::{Bench, EngineKind, Report, Script, Session};
use relight::support::Source;

/// `settings` is `key=value` pairs, separated by spaces.
pub fn design(module: &'static Module, settings: &str) -> Design {
    let pairs = settings.split_whitespace().map(|pair| pair.split_once('=').expect("key=value"));
    pairs.fold(Design::builder(module), |builder, (key, value)| builder.set(key, value).unwrap()).build().unwrap()
}

/// On Verilator. Each distinct design costs a compile, but with `jumpers=pins` all jumper settings share one.
pub fn bench(design: &Design) -> Bench {
    Bench::new(design, EngineKind::Verilator).unwrap()
}

pub fn session(design: &Design, via: HostPort) -> Session {
    Session::new(bench(design), via).unwrap()
}

/// Runs more script in a session.
pub fn send(session: &mut Session, script: &str) {
    let script = Script::parse(session.bench().design().module(), &Source::new("script", script)).unwrap();
    session.run(&script).unwrap();
}

/// The report of a session that kept the glass rules.
pub fn finish(session: Session) -> Report {
    let report = session.finish().unwrap();
    report.check().unwrap();
    report
}

pub fn run(design: &Design, via: HostPort, script: &str) -> Report {
    let mut session = session(design, via);
    send(&mut session, script);
    finish(session)
}

/// The `relight` command.
pub fn relight() -> Command {
    Command::new(env!("CARGO_BIN_EXE_relight"))
}

/// The folder of traffic from real hosts, which is not part of the project. Without it, says that `test` is skipped.
pub fn captures(test: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("RELIGHT_CAPTURES").map(PathBuf::from);
    if folder.is_none() {
        // Written directly, since the test harness would swallow `eprintln!`.
        let notice = format!("SKIPPED {test}: RELIGHT_CAPTURES is not set\n");
        std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    folder
}

/// Whether `tests/sweep` is running.
pub fn is_sweep() -> bool {
    std::env::var_os("RELIGHT_SWEEP").is_some()
}

/// A design's Verilog with a module for each instance, named by its path, so that one instance can be changed alone.
pub fn verilog_by_instance(design: &Design) -> String {
    fn copy(verilog: &str, module: &str, path: &str) -> String {
        let body = verilog.split_once(&format!("\nmodule {module}(")).unwrap().1.split_once("\nendmodule").unwrap().0;
        let (mut text, mut children) = (format!("module {path}("), String::new());
        for line in body.lines() {
            match line.trim_start().split_once(' ').filter(|(kind, _)| kind.starts_with("relight$")) {
                Some((kind, rest)) => {
                    let child = format!("{path}${}", rest.split_once('(').unwrap().0);
                    text += &format!("{child} {rest}\n");
                    children += &copy(verilog, kind, &child);
                }
                None => text += &format!("{line}\n"),
            }
        }
        text + "endmodule\n" + &children
    }
    let verilog = design.verilog();
    format!("{}\n{}", verilog.split_once("\nmodule ").unwrap().0, copy(&verilog, "relight", "relight"))
}
