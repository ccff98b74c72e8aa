//! Names the host's traffic, from the datasheets' command lists.

mod sequences;
mod t_series;
mod u_series;
mod y_series;

use std::fmt;

use relight_constraints::Time;
use relight_hdl::Design;
use relight_sim::host::Wires;

use self::sequences::Parser;
use self::u_series::Registers;
use super::interface::Parallel;

/// The most bytes that a line shows, and that a run of text or reads may gather.
const BYTES_A_LINE: usize = 10;
/// A pause this long ends a run.
const LONGEST_PAUSE: Time = Time::ms(50);

/// One command, or a run of text or of reads. It prints as a line of `relight replay --list`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Of its first byte, from the capture's first sample.
    pub at: Time,
    pub bytes: Vec<u8>,
    pub meaning: String,
}

impl Entry {
    /// Its line, without the time.
    pub fn untimed(&self) -> String {
        let mut bytes: Vec<String> = self.bytes.iter().take(BYTES_A_LINE).map(|byte| format!("{byte:02X}")).collect();
        let mut length = String::new();
        if self.bytes.len() > BYTES_A_LINE {
            (bytes[BYTES_A_LINE - 1], length) = ("..".into(), format!(" ({} bytes)", self.bytes.len()));
        }
        format!("{:1$} {2}{length}", bytes.join(" "), 3 * BYTES_A_LINE, self.meaning)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:>14}  {}", Stamp(self.at).to_string(), self.untimed())
    }
}

/// A moment of the capture, to the nanosecond.
pub(crate) struct Stamp(pub Time);

impl fmt::Display for Stamp {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let nanoseconds = self.0.as_ps() / 1000;
        write!(formatter, "{}.{:09} s", nanoseconds / 1_000_000_000, nanoseconds % 1_000_000_000)
    }
}

/// What some bytes amount to.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Meaning {
    Text,
    /// Bytes that are listed together when they follow one another.
    Run(&'static str),
    Command(String),
}

struct Decoded {
    at: Time,
    bytes: Vec<u8>,
    meaning: Meaning,
}

/// What a written byte was.
pub(crate) struct Heard {
    /// Its command so far, with itself at the end.
    pub sequence: Vec<u8>,
    pub is_text: bool,
    /// It completes the U series' Display Clear.
    pub clears: bool,
}

enum Decoder {
    Sequences(Parser),
    Registers(Registers),
}

pub(crate) struct Listing {
    decoder: Decoder,
    /// What may still grow, and the time of its last byte.
    open: Option<(Decoded, Time)>,
    whole: Vec<Entry>,
    empty: bool,
}

impl Listing {
    pub fn new(design: &Design, parallel: Parallel) -> Self {
        let decoder = match parallel {
            Parallel::T => {
                Decoder::Sequences(Parser::new(t_series::grammar(design.module().dialect().expect("it is a T"))))
            }
            Parallel::Y => Decoder::Sequences(Parser::new(y_series::grammar())),
            Parallel::M68 | Parallel::I80 | Parallel::ThreeWire => {
                Decoder::Registers(Registers::new(design.settings()))
            }
        };
        Self { decoder, open: None, whole: Vec::new(), empty: true }
    }

    /// For whole bytes, as the decoder takes them, whatever the width of the bus that brought them.
    pub fn of_bytes(design: &Design) -> Self {
        let mut listing = Self::new(design, Wires::of(design).parallel);
        if let Decoder::Registers(registers) = &mut listing.decoder {
            registers.always_wide = true;
        }
        listing
    }

    /// `rs` and `deliberate` matter on the U series alone. A strobe that is not deliberate says nothing about the start.
    pub fn write(&mut self, at: Time, rs: bool, byte: u8, deliberate: bool) -> Heard {
        let (decoded, pending) = match &mut self.decoder {
            Decoder::Sequences(parser) => (parser.take(at, byte), parser.pending().to_vec()),
            Decoder::Registers(registers) => (registers.write(at, rs, byte, deliberate), Vec::new()),
        };
        let sequence = decoded.as_ref().map_or(pending, |decoded| decoded.bytes.clone());
        let is_text = decoded.as_ref().is_some_and(|decoded| decoded.meaning == Meaning::Text);
        let clears = matches!(self.decoder, Decoder::Registers(_)) && !rs && sequence == [0x01];
        self.add(decoded);
        Heard { sequence, is_text, clears }
    }

    pub fn read(&mut self, at: Time, rs: bool, byte: u8) {
        if let Decoder::Registers(registers) = &mut self.decoder {
            let decoded = registers.read(at, rs, byte);
            self.add(decoded);
        }
    }

    pub fn reset(&mut self, at: Time) {
        let unfinished = self.unfinished();
        self.add(unfinished);
        match &mut self.decoder {
            Decoder::Sequences(parser) => parser.initialise(),
            Decoder::Registers(registers) => registers.reset(),
        }
        self.event(at, "reset pin");
    }

    pub fn event(&mut self, at: Time, what: &str) {
        self.add(Some(Decoded { at, bytes: Vec::new(), meaning: Meaning::Command(what.into()) }));
    }

    pub fn is_empty(&self) -> bool {
        self.empty
    }

    /// What the traffic lacked, if it wrote to the screen as though the module had been set up.
    pub fn missed_initialisation(&self) -> Option<&'static str> {
        match &self.decoder {
            Decoder::Sequences(parser) => parser.printed_first.then_some("text comes before any Initialise command"),
            Decoder::Registers(registers) => registers.missed_initialisation(),
        }
    }

    pub fn sbusy_is_serial_out(&self) -> bool {
        matches!(&self.decoder, Decoder::Sequences(parser) if parser.mode == sequences::Mode::SerialOut)
    }

    /// The entries that have become whole since the last call.
    pub fn take(&mut self) -> Vec<Entry> {
        std::mem::take(&mut self.whole)
    }

    pub fn finish(mut self) -> Vec<Entry> {
        let unfinished = self.unfinished();
        self.add(unfinished);
        self.close();
        self.whole
    }

    fn unfinished(&mut self) -> Option<Decoded> {
        match &mut self.decoder {
            Decoder::Sequences(parser) => parser.abandon(),
            Decoder::Registers(registers) => registers.abandon(),
        }
    }

    fn add(&mut self, decoded: Option<Decoded>) {
        self.empty = false;
        let Some(next) = decoded else { return };
        match &mut self.open {
            Some((run, last))
                if run.meaning == next.meaning
                    && !matches!(run.meaning, Meaning::Command(_))
                    && run.bytes.len() < BYTES_A_LINE
                    && next.at - *last < LONGEST_PAUSE =>
            {
                run.bytes.extend(next.bytes);
                *last = next.at;
            }
            _ => {
                self.close();
                let at = next.at;
                self.open = Some((next, at));
            }
        }
    }

    fn close(&mut self) {
        let Some((Decoded { at, bytes, meaning }, _)) = self.open.take() else { return };
        let spell = |&byte: &u8| match byte {
            b'"' | b'\\' => format!("\\{}", char::from(byte)),
            b' '..=b'~' => char::from(byte).into(),
            _ => format!("\\x{byte:02X}"),
        };
        let meaning = match meaning {
            Meaning::Text => format!("text \"{}\"", bytes.iter().map(spell).collect::<String>()),
            Meaning::Run(name) => name.into(),
            Meaning::Command(name) => name,
        };
        self.whole.push(Entry { at, bytes, meaning });
    }
}
