//! The computer's end of a board's console: its bytes in, and out come the picture, the host's traffic and a diagnosis.
//!
//! It does no input or output of its own. Send [`ASK`](relight_hdl::console::protocol::ASK) for each report, and give
//! all that comes back to [`Monitor::feed`].

mod diagnosis;
mod history;
mod orders;
mod pulses;

use std::collections::{BTreeMap, VecDeque};

use relight_hdl::Design;
use relight_hdl::console::Identity;
use relight_hdl::console::protocol::{
    BLOCK_WORDS, Block, LOG_ENTRIES, PACKET_BYTES, PULSE_ENTRIES, Packet, Status, VERSION,
};
use relight_sim::Picture;
use relight_sim::console::Rebuilder;
use relight_support::{Error, Result};

use self::history::History;
pub use self::history::Traffic;
pub use self::orders::{test_pattern, text};

/// What one whole report says.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct View {
    pub identity: Identity,
    /// As the report ended.
    pub status: Status,
    /// None if the board's build is for another module or wiring.
    pub picture: Option<Picture>,
    pub traffic: Traffic,
    /// What is wrong, and the mend; or else that nothing is. Never empty.
    pub diagnosis: Vec<String>,
    /// That the build is not the expected one.
    pub warning: Option<String>,
}

/// Finds the packets in a stream of bytes, and gathers them into reports. A report that lacks one is dropped.
pub struct Monitor {
    design: Design,
    expected: Identity,
    rebuilder: Rebuilder,
    /// The latest bytes, which may be the start of a packet.
    window: VecDeque<u8>,
    report: Option<Report>,
    history: History,
    packets: u64,
    ends: u64,
}

/// A report so far. Pages are by number, and the others by their first entries.
struct Report {
    identity: Identity,
    pages: BTreeMap<usize, [u16; BLOCK_WORDS]>,
    pulses: BTreeMap<usize, [u16; BLOCK_WORDS]>,
    log: BTreeMap<usize, [u16; BLOCK_WORDS]>,
}

impl Monitor {
    /// `design` is what the board is thought to run.
    pub fn new(design: &Design) -> Self {
        Self {
            design: design.clone(),
            expected: Identity::of(design),
            rebuilder: Rebuilder::new(design),
            window: VecDeque::new(),
            report: None,
            history: History::default(),
            packets: 0,
            ends: 0,
        }
    }

    pub fn expected(&self) -> &Identity {
        &self.expected
    }

    /// The sound packets so far.
    pub fn packets(&self) -> u64 {
        self.packets
    }

    /// In a report of the expected build.
    pub fn packets_per_report(&self) -> u64 {
        (1 + self.rebuilder.pages() + (PULSE_ENTRIES + LOG_ENTRIES) / BLOCK_WORDS) as u64
    }

    /// The reports that have ended so far, whole or not.
    pub fn ends(&self) -> u64 {
        self.ends
    }

    /// Gives the reports that these bytes complete. Fails on a console of another version.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<Vec<View>> {
        let mut views = Vec::new();
        for &byte in bytes {
            self.window.push_back(byte);
            let Ok(whole) = <&[u8; PACKET_BYTES]>::try_from(&*self.window.make_contiguous()) else { continue };
            let Some(packet) = Packet::parse(whole) else {
                self.window.pop_front();
                continue;
            };
            self.window.clear();
            self.packets += 1;
            views.extend(self.take(packet.map_err(other_version)?));
        }
        Ok(views)
    }

    fn take(&mut self, Packet { block, words, status, .. }: Packet) -> Option<View> {
        if block == Block::Identity {
            let (pages, pulses, log) = Default::default();
            self.report = Some(Report { identity: Identity::read(&words), pages, pulses, log });
        }
        let repeated = self.report.as_mut().and_then(|report| match block {
            Block::Page(number) => report.pages.insert(number, words),
            Block::Pulses(first) => report.pulses.insert(first, words),
            Block::Log(first) => report.log.insert(first, words),
            _ => None,
        });
        // The end of one report and the start of the next were both lost.
        if repeated.is_some() {
            self.report = None;
        }
        if block != Block::Log(LOG_ENTRIES - BLOCK_WORDS) {
            return None;
        }
        self.ends += 1;
        self.report.take().and_then(|report| self.view(report, status))
    }

    fn view(&mut self, Report { identity, pages, pulses, log }: Report, status: Status) -> Option<View> {
        let joined = |blocks: BTreeMap<_, _>| blocks.into_values().flatten().collect::<Vec<u16>>();
        let same_module = identity.part_number() == self.expected.part_number();
        let readable = same_module && identity.wiring == self.expected.wiring;
        let has_every_page = pages.keys().copied().eq(0..self.rebuilder.pages());
        let (pulses, log) = (joined(pulses), joined(log));
        if pulses.len() < PULSE_ENTRIES || log.len() < LOG_ENTRIES || (readable && !has_every_page) {
            return None;
        }
        self.history.add(&log, status.taken);
        let traffic = self.history.traffic(&self.design);
        Some(View {
            picture: readable.then(|| self.rebuilder.picture(&joined(pages), &status)),
            diagnosis: match same_module {
                true => diagnosis::of(&self.design, &status, &traffic, &pulses::levels(&pulses)),
                false => vec![format!("the board is built as a {}; name that module", identity.part_number())],
            },
            warning: (identity.build != self.expected.build).then(|| self.warning(&identity, readable)),
            identity,
            status,
            traffic,
        })
    }

    fn warning(&self, found: &Identity, readable: bool) -> String {
        let describe = |identity: &Identity| format!("{} ({})", identity.id(), identity.name);
        let cause = match (readable, found.name == self.expected.name) {
            (false, _) => "; its module or wiring differs, so there is no picture",
            (true, true) => "; its clock, font or tube differs",
            (true, false) => "",
        };
        format!(
            "the board runs build {}, which is not this project's {}{cause}. Build and flash again, or name the \
             project that it was built from",
            describe(found),
            describe(&self.expected),
        )
    }
}

fn other_version(version: u8) -> Error {
    let mend = if version > VERSION { "upgrade relight" } else { "build and flash again" };
    Error::failed(format!("the board's console speaks version {version}, and this relight version {VERSION}; {mend}"))
}
