//! A board at the other end of a serial port.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use relight_capture::console::{Monitor, View};
use relight_hdl::console::protocol::{ASK, BAUD};
use relight_hdl::{Design, Parity};
use relight_support::{Error, Result, shown};

use crate::serial;

/// Without a sound packet for this long, the device is wrong or has gone.
const GIVE_UP: Duration = Duration::from_millis(1500);
/// Without one for this long, the request or the report's end was lost.
const ASK_AGAIN: Duration = Duration::from_millis(200);
/// From one request to the next, at least.
const PACE: Duration = Duration::from_millis(100);
/// This many reports' worth of packets must make a whole one.
const MOST_SPOILT: u64 = 30;

pub struct Board {
    port: File,
    name: String,
    monitor: Monitor,
    views: VecDeque<View>,
    asked: Option<Instant>,
}

impl Board {
    pub fn open(path: &Path, design: &Design) -> Result<Self> {
        let (port, name) = (serial::open(path, BAUD, Parity::None)?, shown(path).to_string());
        let board = Self { port, name, monitor: Monitor::new(design), views: VecDeque::new(), asked: None };
        serial::discard_input(&board.port).map_err(|error| board.failure(error))?;
        Ok(board)
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn send(&mut self, bytes: &[u8]) -> Result<()> {
        self.port.write_all(bytes).map_err(|error| self.failure(error))
    }

    /// Asks for a report, and again until one comes whole.
    pub fn view(&mut self) -> Result<View> {
        let (first_packet, mut buffer) = (self.monitor.packets(), [0; 4096]);
        let (mut heard, mut unsound, mut should_ask) = (Instant::now(), 0, true);
        loop {
            if let Some(view) = self.views.pop_front() {
                return Ok(view);
            }
            if should_ask {
                std::thread::sleep(self.asked.map_or(Duration::ZERO, |asked| PACE.saturating_sub(asked.elapsed())));
                self.asked = Some(Instant::now());
                self.send(&[ASK])?;
            }
            let length = match self.port.read(&mut buffer) {
                Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::TimedOut) => 0,
                read => read.map_err(|error| self.failure(error))?,
            };
            let (packets, ends) = (self.monitor.packets(), self.monitor.ends());
            self.views.extend(self.monitor.feed(&buffer[..length]).map_err(|error| error.at(&self.name))?);
            unsound += length;
            if self.monitor.packets() > packets {
                (heard, unsound) = (Instant::now(), 0);
            } else if heard.elapsed() > GIVE_UP {
                return Err(self.no_answer(unsound));
            }
            if self.monitor.packets() - first_packet > MOST_SPOILT * self.monitor.packets_per_report() {
                let message = "so many bytes are lost or damaged that no report comes whole; try another cable, and \
                               close any other program that has this port";
                return Err(Error::failed(message).at(&self.name));
            }
            let quiet_since = self.asked.map_or(heard, |asked| asked.max(heard));
            should_ask = self.monitor.ends() > ends || quiet_since.elapsed() > ASK_AGAIN;
        }
    }

    fn no_answer(&self, unsound: usize) -> Error {
        let check = "check that this is the board's serial port, often the second of two, and that the board has \
                     loaded a build with console=on";
        let message = match (self.monitor.packets(), unsound) {
            (0, 0) => format!("no answer from a relight console; {check}"),
            (0, _) => format!("{unsound} bytes came, but they are not from a relight console; {check}"),
            _ => "the console has stopped answering; check the board's power and its cable".to_owned(),
        };
        Error::failed(message).at(&self.name)
    }

    fn failure(&self, error: std::io::Error) -> Error {
        Error::failed(format!("the port has stopped working ({error}); is it still plugged in?")).at(&self.name)
    }
}
