//! What `#[derive(Top)]` rests on: a top's signals as the ports of one design.

use std::collections::HashSet;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::{Pins, Port};
use crate::Design;
use crate::prelude::*;

/// What a top-level signal can hold.
pub(crate) trait Level {
    fn from_word(word: u64) -> Self;
    fn word(self) -> u64;
}

impl Level for Bit {
    fn from_word(word: u64) -> Self {
        word != 0
    }

    fn word(self) -> u64 {
        self.into()
    }
}

impl<const N: usize> Level for Bits<N> {
    fn from_word(word: u64) -> Self {
        word.into()
    }

    fn word(self) -> u64 {
        self.to_u64()
    }
}

/// Those of a top's ports that its design has. An input that it lacks is low, and such an output is not seen.
pub(crate) struct TopPorts {
    pub list: &'static [Port],
    mask: u64,
}

impl TopPorts {
    pub fn new(design: &Design, signals: &[Port]) -> Self {
        /// There are few such lists, and each is kept for good.
        static LISTS: LazyLock<Mutex<HashSet<&'static [Port]>>> = LazyLock::new(Mutex::default);

        let ports: Vec<Port> =
            signals.iter().flat_map(|signal| signal.members()).filter(|&port| design.wants(port)).collect();
        let mut lists = LISTS.lock().unwrap_or_else(PoisonError::into_inner);
        let list = lists.get(&ports[..]).copied().unwrap_or_else(|| ports.leak());
        lists.insert(list);
        Self { list, mask: list.iter().fold(0, |all, port| all | port.mask()) }
    }

    /// The levels of these ports alone.
    pub fn only(&self, pins: Pins) -> Pins {
        Pins(pins.0 & self.mask)
    }
}
