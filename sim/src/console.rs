//! The console's serial port on a bench, and the picture that its words make.

use relight_hdl::console::Sampling;
use relight_hdl::console::protocol::{BAUD, Status};
use relight_hdl::{Design, Parity, port};
use relight_support::Result;

use crate::host::SerialFormat;
use crate::picture::Camera;
use crate::{Bench, Picture, tube};

pub(crate) fn serial_format() -> SerialFormat {
    SerialFormat::new(BAUD, Parity::None)
}

/// Sends bytes to the console, back to back. [`Bench::take_console_bytes`] has its answers.
pub fn send(bench: &mut Bench, bytes: &[u8]) -> Result<()> {
    bytes.iter().try_for_each(|&byte| bench.play(&serial_format().send(byte).moved_to(port::UART_RX)))
}

/// Rebuilds pictures from what a design's console records.
pub struct Rebuilder {
    design: Design,
    sampling: Sampling,
    camera: Camera,
}

impl Rebuilder {
    pub fn new(design: &Design) -> Self {
        Self { design: design.clone(), sampling: Sampling::of(design), camera: Camera::new(design) }
    }

    pub fn pages(&self) -> usize {
        self.sampling.pages()
    }

    /// `words` are those of every page, in order. Which dots are lit comes from them alone. How long each plane is lit
    /// comes from the design's schedule, at the status's level.
    pub fn picture(&self, words: &[u16], status: &Status) -> Picture {
        self.camera.picture(&tube::frame_of_words(&self.design, &self.sampling, words, status))
    }
}
