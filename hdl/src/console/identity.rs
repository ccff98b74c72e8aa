use std::fmt::Debug;

use relight_constraints::Time;
use relight_constraints::tube::Limits;
use relight_support::files::sha256;

use super::Sampling;
use super::protocol::BLOCK_WORDS;
use crate::Design;

/// What is left of a block after the two hashes.
const NAME_BYTES: usize = 2 * BLOCK_WORDS - 8;

/// Which build a board runs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// A hash of relight's version, the module, its settings, tube, font and clock. The tube's `power_up` is left out,
    /// since a project's simulation shortens it.
    pub build: u32,
    /// A hash of what it takes to read the frame's words.
    pub wiring: u32,
    /// The part number, relight's version and the settings that are not the factory's, as far as they fit. It is
    /// printable ASCII, whatever a board sends.
    pub name: String,
}

impl Identity {
    pub fn of(design: &Design) -> Self {
        let (module, profile, version) = (design.module(), design.profile(), env!("CARGO_PKG_VERSION"));
        let (description, settings) = (module.description(), design.settings().iter().collect::<Vec<_>>());
        let table = |table| (0..=u8::MAX).map(move |code| design.glyph(table, code));
        let glyphs: Vec<_> = design.tables().iter().flat_map(table).collect();
        let limits = Limits { power_up: Time::ZERO, ..profile.limits };
        let wiring = hash(&(&profile.wiring, profile.signalling.data_active, Sampling::of(design).patterns));
        let build = hash(&(
            (version, module.part_number, &settings, design.clock(), design.flash_address(), glyphs),
            (&description.dialect, &description.row_addresses, &description.brightness, &description.baud_by_jumpers),
            (wiring, profile.driver, profile.signalling, limits, profile.duty, profile.filament),
        ));

        let mut name = format!("{} {version}", module.part_number);
        for (&(key, value), setting) in settings.iter().zip(module.settings) {
            let word = format!(" {key}={value}");
            if value != setting.values[0] && key != "console" && name.len() + word.len() <= NAME_BYTES {
                name += &word;
            }
        }
        Self { build, wiring, name: printable(name.bytes().take(NAME_BYTES)) }
    }

    pub fn read(words: &[u16; BLOCK_WORDS]) -> Self {
        let pair = |first: usize| u32::from(words[first]) | u32::from(words[first + 1]) << 16;
        let name = words[4..].iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0);
        Self { build: pair(0), wiring: pair(2), name: printable(name) }
    }

    pub(super) fn words(&self) -> [u16; BLOCK_WORDS] {
        let bytes = [&self.build.to_le_bytes(), &self.wiring.to_le_bytes(), self.name.as_bytes()].concat();
        let byte = |index: usize| bytes.get(index).copied().unwrap_or(0);
        std::array::from_fn(|word| u16::from_le_bytes([byte(2 * word), byte(2 * word + 1)]))
    }

    /// `build`, as it is shown.
    pub fn id(&self) -> String {
        format!("{:08x}", self.build)
    }

    pub fn part_number(&self) -> &str {
        self.name.split(' ').next().unwrap_or_default()
    }
}

fn hash(facts: &impl Debug) -> u32 {
    u32::from_str_radix(&sha256(format!("{facts:?}"))[..8], 16).expect("a digest is hex")
}

fn printable(bytes: impl Iterator<Item = u8>) -> String {
    bytes.map(|byte| if (b' '..=b'~').contains(&byte) { byte.into() } else { '?' }).collect()
}
