//! `relight monitor`, on the console of `relight serve` and on ports that are no console.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use relight::sim::serve::PseudoTerminal;
use rustix::fs::OFlags;
use rustix::process::Signal;
use serde_json::{Value, json};

use crate::common;
use crate::served::{Process, Served};

fn monitor(port: &Path, arguments: &str) -> Command {
    let mut command = common::relight();
    command.arg("monitor").args(arguments.split(' ')).arg("--port").arg(port);
    command
}

#[track_caller]
fn ended_with(status: i32, command: &mut Command) -> (String, String) {
    let Output { status: actual, stdout, stderr } = command.output().unwrap();
    let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(actual.code(), Some(status), "{stdout}{stderr}");
    (stdout, stderr)
}

fn once(port: &Path, arguments: &str) -> Value {
    serde_json::from_str(&ended_with(0, &mut monitor(port, &format!("{arguments} --once --json"))).0).unwrap()
}

#[test]
fn it_shows_what_a_served_module_shows_and_saves_what_the_host_sent() {
    let folder = tempfile::tempdir().unwrap();
    let (port, saved) = (folder.path().join("console"), folder.path().join("saved.txt"));
    let mut served = Served::start(&format!("cu40025 --set console=on --console {}", port.display()));
    let silent = once(&port, "cu40025 --text Bench");
    assert_eq!((silent["text"][0].as_str().unwrap().trim_end(), &silent["bytes"]), ("Bench", &json!(0)));
    assert!(silent["diagnosis"][0].as_str().unwrap().starts_with("no strobes seen"));
    assert_eq!(once(&port, "cu40025 --test-pattern")["test_pattern"], true);

    served.open().write_all(b"\xFE\x38\xFE\x0C\xFE\x01Hello").unwrap();
    let lit = served.shows(&["Hello"]);
    let report = once(&port, &format!("cu40025 --save {}", saved.display()));
    assert_eq!((&report["text"], &report["cells"]), (&lit["text"], &lit["cells"]));
    assert_eq!([&report["bytes"], &report["dropped"], &report["power"]], [&json!(8), &json!(0), &json!(true)]);
    assert_eq!((&report["build"], &report["warnings"]), (&report["expected_build"], &json!([])));
    assert_eq!(report["traffic"][2], json!({ "bytes": [1], "meaning": "display clear" }));
    assert!(ended_with(0, common::relight().args(["sim", "cu40025"]).arg(&saved)).0.contains("|Hello "));

    let (page, warning) = ended_with(0, &mut monitor(&port, "cu40025 --set bus=i80 --once"));
    assert!(page.contains("|Hello ") && page.contains("text \"Hello\""), "{page}");
    assert!(page.lines().last().unwrap().starts_with("diagnosis: bytes arrive"), "{page}");
    assert!(warning.starts_with("warning: the board runs build") && warning.contains("bus=i80"), "{warning}");
    assert!(ended_with(2, &mut monitor(&port, "cu205 --text no")).1.contains("nothing was sent"));

    let mut live = Process(monitor(&port, "cu40025 --json").stdout(Stdio::piped()).spawn().unwrap());
    let mut lines = BufReader::new(live.0.stdout.take().unwrap()).lines();
    assert!(lines.next().unwrap().unwrap().contains("Hello "));
    served.open().write_all(b" again").unwrap();
    assert!(lines.by_ref().take(100).any(|line| line.unwrap().contains("[\"Hello again ")));
    std::thread::spawn(move || lines.count());
    assert_eq!(live.stop(Signal::INT).code(), Some(0));
    assert_eq!(served.process.stop(Signal::INT).code(), Some(0));
    assert!(port.symlink_metadata().is_err());
}

#[test]
fn a_silent_port_a_talkative_one_and_a_file_are_each_refused() {
    let silent = PseudoTerminal::open(None).unwrap();
    assert!(ended_with(1, &mut monitor(silent.device(), "cu205")).1.contains("no answer from a relight console"));

    // It echoes each request.
    let echoing = rustix::pty::openpt(rustix::pty::OpenptFlags::RDWR | rustix::pty::OpenptFlags::NOCTTY).unwrap();
    rustix::pty::grantpt(&echoing).and_then(|()| rustix::pty::unlockpt(&echoing)).unwrap();
    let device = rustix::pty::ptsname(&echoing, Vec::new()).unwrap().into_string().unwrap();
    let held = std::fs::File::options().read(true).custom_flags(OFlags::NOCTTY.bits() as i32).open(&device).unwrap();
    let master = std::fs::File::from(echoing);
    std::thread::spawn(move || std::io::copy(&mut &master, &mut &master));
    assert!(ended_with(1, &mut monitor(device.as_ref(), "cu205")).1.contains("not from a relight console"));
    drop(held);

    let file = tempfile::NamedTempFile::new().unwrap();
    assert!(ended_with(2, &mut monitor(file.path(), "cu205")).1.contains("as a serial port"));
    assert_eq!(file.as_file().metadata().unwrap().len(), 0);
}

#[test]
fn serve_refuses_a_console_port_without_a_console() {
    let folder = tempfile::tempdir().unwrap();
    let mut serve = common::relight();
    serve.args(["serve", "cu205", "--console"]).arg(folder.path().join("console"));
    assert!(ended_with(2, &mut serve).1.contains("add --set console=on"));
}
