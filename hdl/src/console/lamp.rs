use crate::prelude::*;

/// The board's LED. It is timed by the scan's frames, so it stands still if they stop: it blinks once in 128 frames,
/// and eight times as fast for 32 frames after a byte.
#[derive(LogicBlock, Settle, Default)]
pub struct Lamp {
    pub clock: Signal<In, Clock>,
    pub between_frames: Signal<In, Bit>,
    pub byte_taken: Signal<In, Bit>,
    /// The slow blink, whatever the LED does.
    pub slow: Signal<Out, Bit>,
    pub lit: Signal<Out, Bit>,

    frames: DFF<Bits<7>>,
    /// A byte has come in these 32 frames, and in the last 32.
    heard: DFF<Bit>,
    hurried: DFF<Bit>,
}

impl Logic for Lamp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, frames, heard, hurried);
        if self.between_frames.val() {
            self.frames.d.next = self.frames.q.val() + 1;
            if self.frames.q.val().get_bits::<5>(0).all() {
                self.hurried.d.next = self.heard.q.val();
                self.heard.d.next = false;
            }
        }
        if self.byte_taken.val() {
            self.heard.d.next = true;
        }
        self.slow.next = self.frames.q.val().get_bit(6);
        if self.hurried.q.val() {
            self.lit.next = self.frames.q.val().get_bit(3);
        } else {
            self.lit.next = self.slow.val();
        }
    }
}
