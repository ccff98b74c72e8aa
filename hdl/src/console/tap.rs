use super::Sampling;
use crate::Design;
use crate::parts::{assemble, constant};
use crate::port::GlassPins;
use crate::prelude::*;
use relight_constraints::tube::GridClock;

/// Reads the glass pins as the drivers do, and records one page of a frame's samples at a time: see [`Sampling`].
#[derive(LogicBlock, Settle)]
pub struct GlassTap {
    pub clock: Signal<In, Clock>,
    pub pins: Signal<In, GlassPins>,
    pub between_frames: Signal<In, Bit>,
    /// Record `page` when it next goes by.
    pub wanted: Signal<In, Bit>,
    /// Pulse: go on to another page.
    pub turn: Signal<In, Bit>,
    pub page: Signal<Out, Bits<11>>,
    /// The next turn leads back to page 0.
    pub is_last: Signal<Out, Bit>,
    /// A frame has no such page.
    pub is_beyond: Signal<Out, Bit>,
    /// The page is in the memory, until the next turn.
    pub full: Signal<Out, Bit>,
    /// A word for the memory. It must be stored within four cycles.
    pub write: Signal<Out, Bit>,
    pub address: Signal<Out, Bits<8>>,
    pub word: Signal<Out, Bits<16>>,
    /// The memory is free in this cycle.
    pub may_write: Signal<In, Bit>,

    main_active: Signal<Local, Bit>,
    grids_active: Signal<Local, Bit>,
    sample: Signal<Local, Bits<16>>,
    main_was_active: DFF<Bit>,
    grids_were_active: DFF<Bit>,
    /// The next sample is the first of a frame.
    fresh: DFF<Bit>,
    /// A frame has begun since power-on, so `position` is right.
    in_step: DFF<Bit>,
    /// The last sample's place in the frame, in bits.
    position: DFF<Bits<19>>,
    samples: DFF<Bits<16>>,
    unstored: DFF<Bit>,
    recording: DFF<Bit>,
    recorded: DFF<Bit>,
    chosen: DFF<Bits<11>>,
    shifts_at_high: Constant<Bit>,
    latch_clocks_grids: Constant<Bit>,
    line_mask: Constant<Bits<16>>,
    grid_bit: Constant<Bits<16>>,
    sample_bits: Constant<Bits<4>>,
    position_mask: Constant<Bits<19>>,
    last_in_page: Constant<Bits<8>>,
    stride: Constant<Bits<11>>,
    page_mask: Constant<Bits<11>>,
    highest_page: Constant<Bits<11>>,
    last_page: Constant<Bits<11>>,
}

impl GlassTap {
    pub fn new(design: &Design) -> Self {
        let (sampling, profile) = (Sampling::of(design), design.profile());
        let (has_grid_chain, numbers) = (!profile.wiring.grid_chain.is_empty(), sampling.pages().next_power_of_two());
        let stride = sampling.stride(design) % numbers;
        assemble! {
            shifts_at_high: Constant::new(profile.signalling.clock_edge.level().is_high()),
            latch_clocks_grids: Constant::new(has_grid_chain && profile.wiring.grid_clock == GridClock::Latch),
            line_mask: constant((1_usize << sampling.lines) - 1),
            grid_bit: constant(usize::from(has_grid_chain) << sampling.lines),
            sample_bits: constant(sampling.bits),
            position_mask: constant((numbers << 8) - sampling.bits),
            last_in_page: constant((1 << 8) - sampling.bits),
            stride: constant(stride),
            page_mask: constant(numbers - 1),
            highest_page: constant(sampling.pages() - 1),
            last_page: constant((numbers - stride) % numbers);
            clock, pins, between_frames, wanted, turn, page, is_last, is_beyond, full, write, address, word, may_write,
            main_active, grids_active, sample, main_was_active, grids_were_active, fresh, in_step, position, samples,
            unstored, recording, recorded, chosen
        }
    }
}

impl Logic for GlassTap {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, main_was_active, grids_were_active, fresh, in_step, position, samples);
        dff_setup!(self, clock, unstored, recording, recorded, chosen);
        self.main_active.next = self.pins.val().glass_clock == self.shifts_at_high.val();
        if self.latch_clocks_grids.val() {
            self.grids_active.next = self.pins.val().glass_latch == self.shifts_at_high.val();
        } else {
            self.grids_active.next = self.pins.val().grid_clock == self.shifts_at_high.val();
        }
        self.main_was_active.d.next = self.main_active.val();
        self.grids_were_active.d.next = self.grids_active.val();

        if self.may_write.val() {
            self.unstored.d.next = false;
        }
        if self.recording.q.val()
            && !self.unstored.q.val()
            && (self.fresh.q.val()
                || (self.position.q.val().get_bits::<8>(0) & self.last_in_page.val()) == self.last_in_page.val())
        {
            self.recording.d.next = false;
            self.recorded.d.next = true;
        }
        self.write.next = self.unstored.q.val()
            && (self.recording.q.val()
                || (self.wanted.val()
                    && !self.recorded.q.val()
                    && !self.position.q.val().get_bits::<8>(0).any()
                    && self.position.q.val().get_bits::<11>(8) == self.chosen.q.val()));
        if self.write.val() {
            self.recording.d.next = true;
        }

        self.sample.next = bit_cast::<16, 1>(self.pins.val().glass_data.into());
        if (self.main_active.val() && !self.main_was_active.q.val())
            || (self.grids_active.val() && !self.grids_were_active.q.val())
        {
            if self.pins.val().glass_data2 {
                self.sample.next = self.sample.val() | 2;
            }
            if self.pins.val().glass_data3 {
                self.sample.next = self.sample.val() | 4;
            }
            if self.pins.val().glass_data4 {
                self.sample.next = self.sample.val() | 8;
            }
            if self.pins.val().glass_data5 {
                self.sample.next = self.sample.val() | 16;
            }
            if self.pins.val().glass_data6 {
                self.sample.next = self.sample.val() | 32;
            }
            self.sample.next = self.sample.val() & self.line_mask.val();
            if self.pins.val().grid_data {
                self.sample.next = self.sample.val() | self.grid_bit.val();
            }
            self.samples.d.next = ((self.samples.q.val() << self.sample_bits.val()) & 0xFF) | self.sample.val();
            self.position.d.next =
                (self.position.q.val() + bit_cast::<19, 4>(self.sample_bits.val())) & self.position_mask.val();
            if self.fresh.q.val() {
                self.position.d.next = 0.into();
            }
            self.fresh.d.next = false;
            self.unstored.d.next = self.in_step.q.val();
        }
        if self.between_frames.val() {
            self.fresh.d.next = true;
            self.in_step.d.next = true;
        }
        if self.turn.val() {
            self.chosen.d.next = (self.chosen.q.val() + self.stride.val()) & self.page_mask.val();
            self.recorded.d.next = false;
        }

        self.page.next = self.chosen.q.val();
        self.is_last.next = self.chosen.q.val() == self.last_page.val();
        // The highest bit that differs decides. A `>` would take a carry chain, which costs more cells.
        self.is_beyond.next = false;
        for bit in 0..11 {
            if self.chosen.q.val().get_bit(bit) != self.highest_page.val().get_bit(bit) {
                self.is_beyond.next = self.chosen.q.val().get_bit(bit);
            }
        }
        self.full.next = self.recorded.q.val();
        self.address.next = bit_cast::<8, 5>(self.position.q.val().get_bits::<5>(3));
        self.word.next = self.samples.q.val();
    }
}
