//! A frame from the bits that were shifted into the drivers, with no times.

use std::collections::VecDeque;

use relight_constraints::Time;
use relight_hdl::console::Sampling;
use relight_hdl::console::protocol::Status;
use relight_hdl::{Design, port};

use super::Frame;
use super::exposure::Exposure;
use super::outputs::Outputs;
use super::register::Register;

/// Shifts a console's samples through the profile's registers, and lights what each pattern leaves on their outputs.
pub(crate) fn frame_of_words(design: &Design, sampling: &Sampling, words: &[u16], status: &Status) -> Frame {
    let (profile, samples) = (design.profile(), sampling.unpack(words));
    let (wiring, mut outputs_so_far) = (&profile.wiring, 0);
    let mut register = |data, length| {
        outputs_so_far += length;
        Register::new(data, length, outputs_so_far - length, true)
    };
    let mut chains: Vec<_> =
        port::GLASS_DATA_LINES.into_iter().zip(&wiring.chains).map(|(data, bits)| register(data, bits.len())).collect();
    let mut grids = register(port::GRID_DATA, wiring.grid_chain.len());
    let is_on = |sample: u8, line: usize| (sample >> line & 1 != 0) == profile.signalling.data_active.is_high();
    let (mut outputs, mut exposure) = (Outputs::new(wiring), Exposure::new(&wiring.layout));
    exposure.switch_power(Time::ZERO, status.high_voltage);

    // The frame's first grid may be lit by a token that the frame before put into the register. So go round twice.
    let mut delayed = VecDeque::new();
    for _ in 0..2 {
        exposure.begin_frame(Time::ZERO, Time::ZERO);
        let mut samples = samples.iter().copied();
        for pattern in &sampling.patterns {
            for (pulse, sample) in samples.by_ref().take(pattern.pulses + pattern.token_pulses).enumerate() {
                let moves_token = pulse >= pattern.pulses;
                for (line, chain) in chains.iter_mut().enumerate() {
                    if !moves_token && chain.length() > 0 {
                        chain.shift(is_on(sample, line));
                    }
                }
                if grids.length() > 0 && (moves_token || pattern.token_pulses == 0) {
                    delayed.push_back(is_on(sample, sampling.lines));
                    delayed.drain(..delayed.len().saturating_sub(pattern.token_lag)).for_each(|on| grids.shift(on));
                }
            }
            chains.iter().chain([&grids]).for_each(|register| outputs.load(register));
            if status.high_voltage {
                let cycles = design.schedule().lit_cycles(status.level, pattern.plane);
                exposure.expose(outputs.pattern(), design.clock().duration_of(cycles));
            }
        }
    }
    exposure.end_frame(design.schedule().frame_time());
    exposure.last_frame().expect("a frame has just ended").clone()
}
