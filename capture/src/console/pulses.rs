//! The host's serial line, from the console's ring of pulse lengths.

use relight_constraints::Time;
use relight_hdl::console::protocol::UNWRITTEN;

/// When each level began, and whether it is mark, up to the one that stands now. Empty if the line has never moved.
pub(super) fn levels(ring: &[u16]) -> Vec<(Time, bool)> {
    let round = |place: usize| ring[place] >> 15;
    let oldest = (0..ring.len()).find(|&place| round(place) != round(0)).unwrap_or(0);
    let places = (oldest..ring.len()).chain(0..oldest).filter(|&place| ring[place] != UNWRITTEN);
    let (mut levels, mut now) = (Vec::new(), Time::ZERO);
    for place in places {
        levels.push((now, place % 2 == 0));
        now += Time::us(u64::from(ring[place] & 0x7FFF) + 1);
    }
    levels.extend(levels.last().map(|&(_, mark)| (now, !mark)));
    levels
}
