//! `relight serve`, with the test as its client.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::process::Signal;
use rustix::pty::{self, OpenptFlags};

use crate::common;
use crate::run::{Run, dots, text};
use crate::served::{Process, Served};

#[test]
fn clients_may_come_and_go_and_their_bytes_pass_unchanged() {
    let served = Served::start("cu20029");
    served.open().write_all(b"one").unwrap();
    assert_eq!(served.shows(&["one", ""])["module"], "CU20029-KTW220A");
    // A cooked terminal would add a carriage return to this line feed.
    served.open().write_all(b"\ntwo\x1BH").unwrap();
    served.open().write_all(b"\x04three").unwrap();
    served.shows(&["one three", "   two"]);
}

#[test]
fn a_report_comes_only_when_the_picture_changes() {
    let served = Served::start("cu205");
    served.open().write_all(&[&b"A"[..], &[0x14; 100], b"B"].concat()).unwrap();
    assert_eq!([(); 2].map(|()| text(&served.next_where(|_| true))), ["A", "AB"]);
}

#[test]
fn a_fast_writer_is_slowed_and_loses_nothing() {
    let served = Served::start("cu40025");
    let mut port = served.open();
    port.write_all(b"\xFE\x38\xFE\x0C").unwrap();
    // Far more than a terminal's buffers hold. Each pair steps the cursor, and the count comes to five past home.
    port.write_all(&b"\xFE\x14".repeat(80 * 1000 + 5)).unwrap();
    port.write_all(b"here").unwrap();
    assert_eq!(text(&served.next_where(|report| text(report).contains("here"))), "     here");
}

#[test]
fn serial_bytes_take_their_time_on_the_line() {
    let served = Served::start("cu205 --set jumpers=pins --set baud=1200");
    served.open().write_all(b"0123456789").unwrap();
    // A byte lasts longer than a frame, so the picture of the first digit alone may be passed over.
    let reports = [served.next_where(|report| !text(report).is_empty()), served.shows(&["0123456789"])];
    let bytes_between = 10 - text(&reports[0]).len();
    let [first, last] = reports.map(|report| report["simulated_s"].as_f64().unwrap());
    assert!(bytes_between >= 8, "{bytes_between}");
    assert!((last - first - bytes_between as f64 * 11.0 / 1200.0).abs() < 0.02, "{first} to {last}");
}

#[test]
fn the_adapter_follows_a_change_of_bus_width() {
    let served = Served::start("cu40025");
    served.open().write_all(b"\xFE\x28\xFE\x0Cfour \xFE\x38\xFE\x0Ceight").unwrap();
    served.shows(&["four eight"]);
}

#[test]
fn a_signal_ends_it_cleanly_and_removes_the_link() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP] {
        let mut served = Served::start("cu205");
        assert!(served.link.is_symlink());
        assert!(served.process.stop(signal).success() && !served.link.is_symlink());
    }
}

#[test]
fn a_file_at_the_link_is_never_replaced_or_removed() {
    let mut served = Served::start("cu205");
    let dangling = served.folder.path().join("dangling");
    std::os::unix::fs::symlink("nowhere", &dangling).unwrap();
    fs::remove_file(&served.link).and_then(|()| fs::write(&served.link, "mine")).unwrap();
    for path in [&served.link, &dangling] {
        Run::from(common::relight().args(["serve", "cu205", "--link"]).arg(path).output().unwrap())
            .refuses("exists already");
    }
    served.process.stop(Signal::INT);
    assert_eq!(fs::read_to_string(&served.link).unwrap(), "mine");
    assert_eq!(fs::read_link(dangling).unwrap().as_os_str(), "nowhere");
}

#[test]
fn the_link_of_a_killed_run_is_replaced_but_not_that_of_a_live_one() {
    let mut first = Served::start("cu205");
    let serve = |link| {
        let mut command = common::relight();
        command.args(["serve", "cu205", "--json", "--link"]).arg(link);
        command
    };
    Run::from(serve(&first.link).output().unwrap()).refuses("exists already");
    first.process.stop(Signal::KILL);
    assert!(first.link.is_symlink());

    let mut second = Process(serve(&first.link).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
    let mut reports = BufReader::new(second.0.stdout.take().unwrap()).lines().map(Result::unwrap);
    reports.next().expect("it starts");
    first.open().write_all(b"again").unwrap();
    assert!(reports.any(|report| report.contains("again")));
}

#[test]
fn a_signal_ends_it_while_nobody_reads_its_output() {
    let folder = tempfile::tempdir().unwrap();
    let link = folder.path().join("vfd");
    let (_unread, mut full) = std::io::pipe().unwrap();
    rustix::io::ioctl_fionbio(&full, true).unwrap();
    while full.write(b"-").is_ok() {}
    rustix::io::ioctl_fionbio(&full, false).unwrap();
    let mut command = common::relight();
    command.args(["serve", "cu205", "--link"]).arg(&link).stdout(full).stderr(Stdio::piped());
    let mut process = Process(command.spawn().unwrap());
    let mut notes = BufReader::new(process.0.stderr.take().unwrap()).lines();
    assert!(notes.any(|note| note.unwrap().contains("Ctrl-C stops it")));
    let waits_in = format!("/proc/{}/wchan", process.0.id());
    let deadline = Instant::now() + Duration::from_secs(2);
    while !fs::read_to_string(&waits_in).is_ok_and(|call| call.contains("pipe")) && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(process.stop(Signal::TERM).success() && !link.is_symlink());
}

#[test]
fn ctrl_c_restores_the_terminal() {
    let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::grantpt(&master).and_then(|()| pty::unlockpt(&master)).unwrap();
    let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
    let slave = rustix::fs::open(pty::ptsname(&master, Vec::new()).unwrap(), flags, Mode::empty()).unwrap();
    let child = common::relight().args(["serve", "cu205"]).stdout(slave).stderr(Stdio::null()).spawn().unwrap();
    let (mut process, mut terminal) = (Process(child), BufReader::new(File::from(master)));
    let mut shown = String::new();
    terminal.read_line(&mut shown).unwrap();
    assert!(shown.starts_with("\x1b[?1049h\x1b[?25l") && shown.contains("CU205SCPB-T21A on /dev/"), "{shown:?}");

    // Reading ends in an error once the other side has closed.
    let reader = std::thread::spawn(move || terminal.bytes().map_while(Result::ok).collect::<Vec<u8>>());
    assert!(process.stop(Signal::INT).success());
    assert!(String::from_utf8_lossy(&reader.join().unwrap()).contains("\x1b[?25h\x1b[?1049l"));
}

#[test]
fn a_status_reply_comes_back_to_the_client() {
    let served = Served::start("cu24043");
    let mut port = served.open();
    port.write_all(b"\x1F(e\x83IN\x1F(e\x40\x30\x1F(e\x84OUTdone").unwrap();
    served.shows(&["done"]);
    let mut reply = [0; 14];
    rustix::io::ioctl_fionbio(&port, true).unwrap();
    port.read_exact(&mut reply).unwrap();
    assert_eq!(&reply, b"(e@CU24043-Y1A");
}

#[test]
fn a_writer_is_held_up_while_a_timed_command_fills_the_buffer() {
    for design in ["cu24043", "cu24043 --set jumpers=pins --set serial=sync"] {
        let served = Served::start(design);
        let rows = ["a", "b", "c", "d"].map(|letter| letter.repeat(24));
        served.open().write_all(&[b"\x1F(a\x11\x01\x01\x01\x02", rows.concat().as_bytes()].concat()).unwrap();
        served.shows(&rows.each_ref().map(String::as_str));
    }
}

#[test]
fn a_flash_font_is_saved_while_serving() {
    let folder = tempfile::tempdir().unwrap();
    let design =
        format!("cu24043 --set jumpers=pins --set baud=115200 --flash-image {}", folder.path().join("flash").display());
    let served = Served::start(&design);
    served.open().write_all(&[&b"\x1F(e\x01IN\x1F(e\x14"[..], &[0xFF; 1120], b"\x1F(e\x02OUTdone"].concat()).unwrap();
    served.shows(&["done"]);
    // Killed, with no chance to save.
    drop(served);
    let served = Served::start(&design);
    served.open().write_all(b"\x1Bt\xFF\x80").unwrap();
    served.next_where(|report| dots(&report["cells"][0][0]).starts_with(&"##### ".repeat(7)));
}
