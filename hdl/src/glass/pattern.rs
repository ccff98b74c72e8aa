//! A frame as the drivers get it, for whoever reads their lines.

use relight_constraints::Profile;

use super::slot::Phase;
use super::{Schedule, token};

/// The pulses that bring one pattern to the drivers' outputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pattern {
    /// On `glass_clock`. Without a token they fill the grids' register too.
    pub pulses: usize,
    /// Those that then move the grids' token.
    pub token_pulses: usize,
    /// How many of those the grids' outputs are behind.
    pub token_lag: usize,
    pub plane: usize,
}

impl Schedule {
    /// From one `between_frames` to the next.
    pub(crate) fn patterns(&self, profile: &Profile) -> Vec<Pattern> {
        let (pulses, planes, token_lag) = (self.transfer.pulses, self.dimming.planes, token::lag(profile));
        let pattern = |plane, token_pulses| Pattern { pulses, token_pulses, token_lag, plane };
        if self.token.is_none() {
            return (0..planes * profile.grids().len()).map(|index| pattern(index % planes, 0)).collect();
        }
        (0..planes).flat_map(|plane| self.round.iter().map(move |burst| pattern(plane, burst.bits.len()))).collect()
    }

    /// The cycles for which a pattern of this plane is lit, at an index into the module's brightness levels.
    pub fn lit_cycles(&self, level: usize, plane: usize) -> u64 {
        let steps = &self.slots[level.min(self.slots.len() - 1)][plane];
        steps.iter().filter(|step| step.phase == Phase::Lit).map(|step| step.cycles).sum()
    }
}
