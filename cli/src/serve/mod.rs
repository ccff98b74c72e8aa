//! A live module on a pseudo-terminal.

mod link;
#[cfg(target_os = "linux")]
mod parity;
mod terminal;

use std::time::{Duration, Instant};

use relight_constraints::Time;
use relight_hdl::{HostPort, port};
use relight_sim::host::{ByteLink, RegisterLink};
use relight_sim::script::Item;
use relight_sim::{Bench, Picture, Report, Session, console};
use relight_support::Result;

pub use self::terminal::PseudoTerminal;

/// How much is simulated between two looks at the port.
const SLICE: Time = Time::us(500);
/// Longer than the longest phase of any blink or test page. An idle picture that is this old will never change.
const STILL: Time = Time::ms(4200);
/// The longest that a step waits for a client.
const PATIENCE: Duration = Duration::from_millis(100);
/// The most of the console's bytes between two of the host's, so that neither port can starve the other.
const CONSOLE_BYTES: usize = 64;
/// In LCDproc's `lcdserializer` protocol, the next byte is an instruction.
const INSTRUCTION_FOLLOWS: u8 = 0xFE;

/// Passes a client's bytes to the gateware's serial port, as fast as its baud rate and busy line allow. For the
/// U series it stands in for an `lcdserializer` adapter. Simulated time never runs ahead of real time while it waits.
pub struct Server {
    /// Holds the bench, and drives the U series' port.
    session: Session,
    /// The serial port of any other module.
    link: Option<ByteLink>,
    terminal: PseudoTerminal,
    console: Option<PseudoTerminal>,
    instruction_follows: bool,
    /// The last picture that was reported, and the start of the last frame that was looked at.
    picture: Option<Picture>,
    frame_start: Option<Time>,
    /// When the picture last changed, a byte came, or the module was at work.
    stirred: Time,
    /// The moment of real time that the bench has reached.
    due: Instant,
    replies: Vec<u8>,
}

impl Server {
    pub fn new(bench: Bench, terminal: PseudoTerminal) -> Result<Self> {
        let settings = bench.design().settings();
        let via = if settings.synchronous_serial() { HostPort::Sync } else { HostPort::Serial };
        let link =
            RegisterLink::new(bench.design()).is_none().then(|| ByteLink::new(bench.design(), via)).transpose()?;
        let width = settings.assumed_width().unwrap_or(8);
        let mut session = Session::new(bench, HostPort::Parallel)?;
        session.perform(&Item::Width(width))?;
        Ok(Self {
            session,
            link,
            terminal,
            console: None,
            instruction_follows: false,
            picture: None,
            frame_start: None,
            stirred: Time::ZERO,
            due: Instant::now(),
            replies: Vec::new(),
        })
    }

    /// Puts the design's console, if it has one, on a port of its own.
    #[must_use]
    pub fn with_console(self, console: Option<PseudoTerminal>) -> Self {
        Self { console, ..self }
    }

    pub fn bench(&mut self) -> &mut Bench {
        self.session.bench()
    }

    /// Passes one byte on, or lets a little time go by. Gives a report at the first frame, whenever the picture has
    /// changed, and if a glass rule is broken. Its `replies` are those since the last report.
    pub fn step(&mut self) -> Result<Option<Report>> {
        self.serve_console()?;
        let bench = self.session.bench();
        let (start, pins) = (bench.now(), bench.pins());
        let idle = pins.is_high(port::IDLE);
        let ready = self.link.as_mut().is_none_or(|link| link.is_ready(pins));
        let resting = idle && start - self.stirred > STILL;
        let patience =
            if resting { PATIENCE } else { self.due.saturating_duration_since(Instant::now()).min(PATIENCE) };
        let byte = if ready { self.terminal.receive(patience)? } else { None };
        if !ready {
            std::thread::sleep(patience);
        }
        self.due = self.due.max(Instant::now() - Duration::from_millis(10));
        match byte {
            Some(byte) => self.pass_on(byte)?,
            None if resting => return Ok(None),
            None => {
                self.bench().wait(SLICE)?;
                self.due += Duration::from_secs_f64(SLICE.as_seconds());
            }
        }
        if byte.is_some() || !idle {
            self.stirred = self.bench().now();
        }
        let replies = self.bench().take_replies();
        if !replies.is_empty() {
            self.terminal.send(&replies)?;
            self.replies.extend(replies);
        }
        self.look()
    }

    fn serve_console(&mut self) -> Result<()> {
        let (Some(terminal), bench) = (&self.console, self.session.bench()) else { return Ok(()) };
        let waiting = std::iter::from_fn(|| terminal.receive(Duration::ZERO).transpose());
        let bytes = waiting.take(CONSOLE_BYTES).collect::<Result<Vec<u8>>>()?;
        if !bytes.is_empty() {
            console::send(bench, &bytes)?;
            self.stirred = bench.now();
        }
        let answer = bench.take_console_bytes();
        if answer.is_empty() { Ok(()) } else { terminal.send(&answer) }
    }

    fn pass_on(&mut self, byte: u8) -> Result<()> {
        if let Some(link) = &mut self.link {
            return link.write(self.session.bench(), byte);
        }
        if std::mem::take(&mut self.instruction_follows) {
            self.session.perform(&Item::Command(byte))?;
            // The adapter follows a function set, so that it and the module always agree on the width.
            return match byte >> 4 {
                2 if self.bench().design().settings().bus().is_some() => self.session.perform(&Item::Width(4)),
                3 => self.session.perform(&Item::Width(8)),
                _ => Ok(()),
            };
        }
        self.instruction_follows = byte == INSTRUCTION_FOLLOWS;
        if self.instruction_follows { Ok(()) } else { self.session.write(byte) }
    }

    fn look(&mut self) -> Result<Option<Report>> {
        let bench = self.session.bench();
        let frame_start = bench.frame().map(|frame| frame.start);
        let broken = !bench.violations().is_empty();
        if std::mem::replace(&mut self.frame_start, frame_start) == frame_start && !broken {
            return Ok(None);
        }
        let picture = bench.last_picture().map_or_else(|| bench.next_picture(), Ok)?;
        if self.picture.as_ref() == Some(&picture) && !broken {
            return Ok(None);
        }
        (self.picture, self.stirred) = (Some(picture.clone()), bench.now());
        let mut report = Report::new(bench, picture);
        report.replies = std::mem::take(&mut self.replies);
        Ok(Some(report))
    }
}
