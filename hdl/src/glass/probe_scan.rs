use super::drive::Drive;
use super::token::lag;
use super::transfer::{Transfer, Wanted};
use crate::Design;
use crate::parts::{Rom, assemble};
use crate::port::GlassPins;
use crate::prelude::*;
use crate::probe::{BitPair, decimal};

/// The numbers of the bits that one lookup is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct BitNumbers {
    is_main: Bit,
    main: Bits<12>,
    is_grids: Bit,
    grids: Bits<12>,
}

/// Shows one pair of bits for one cell's share of each frame, and all zeros for the rest.
///
/// Every transfer is longer than any chain, with zeros first. So whatever the true lengths, wiring or blank polarity,
/// at most two outputs are on, and only for that share. `pair` is read once a frame, before its transfer.
#[derive(LogicBlock, Settle)]
pub struct ProbeScan {
    pub clock: Signal<In, Clock>,
    pub awake: Signal<In, Bit>,
    pub pair: Signal<In, BitPair>,
    pub settled: Signal<Out, Bit>,
    pub pins: Signal<Out, GlassPins>,

    drive: Drive,
    numbers: Rom<BitNumbers, 12>,
    /// For a grid register that has a transfer of its own.
    token_numbers: Vec<Rom<BitNumbers, 12>>,
    grid_number: Signal<Local, BitNumbers>,
    sending_pair: Signal<Local, Bit>,
    sent: DFF<BitPair>,
}

impl ProbeScan {
    pub fn new(design: &Design) -> Self {
        let schedule = design.schedule();
        let (chains, grids) = (schedule.lengths.chains(), schedule.lengths.grids);
        // The numbers run through each chain in turn, and the grids' own comes last.
        let first_of = |line: usize| chains[..line].iter().sum::<usize>();
        let numbers = |wanted: Wanted| {
            let main = wanted.main.map(|(line, place)| first_of(line) + place);
            let grid = wanted.grids.filter(|&place| place < grids).map(|place| first_of(chains.len()) + place);
            BitNumbers {
                is_main: main.is_some(),
                main: decimal(main.unwrap_or(0)),
                is_grids: grid.is_some(),
                grids: decimal(grid.unwrap_or(0)),
            }
        };
        let table = |transfer: Transfer, chains: &[usize], grids| Rom::new(transfer.wanted(chains, grids).map(numbers));
        assemble! {
            drive: Drive::new(design.profile(), schedule, schedule.token.map_or(0, |token| token.lookups())),
            numbers: table(schedule.transfer, &chains, if schedule.token.is_some() { 0 } else { grids }),
            token_numbers: schedule.token.map(|token| table(token, &[], grids + lag(design.profile()))).into_iter().collect();
            clock, awake, pair, settled, pins, grid_number, sending_pair, sent
        }
    }
}

impl Logic for ProbeScan {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, drive, numbers);
        dff_setup!(self, clock, sent);
        self.drive.awake.next = self.awake.val();
        self.drive.level.next = 0.into();
        self.drive.power.next = true;
        self.drive.first_slot.next = true;
        self.drive.token_stop.next = false;
        self.settled.next = self.drive.settled.val();
        self.pins.next = self.drive.pins.val();

        self.sending_pair.next = !self.drive.plane.val().any();
        if self.drive.planes_done.val() {
            self.sent.d.next = self.pair.val();
        }

        self.numbers.address.next = self.drive.index.val();
        self.grid_number.next = self.numbers.data.val();
        for only in 0..self.token_numbers.len() {
            self.token_numbers[only].clock.next = self.clock.val();
            self.token_numbers[only].address.next = self.drive.token_index.val();
            self.grid_number.next = self.token_numbers[only].data.val();
        }
        self.drive.wanted.next.main = self.sending_pair.val()
            && self.numbers.data.val().is_main
            && (self.numbers.data.val().main == self.sent.q.val().j
                || self.numbers.data.val().main == self.sent.q.val().k);
        self.drive.token_wanted.next = self.sending_pair.val()
            && self.grid_number.val().is_grids
            && (self.grid_number.val().grids == self.sent.q.val().j
                || self.grid_number.val().grids == self.sent.q.val().k);
        self.drive.wanted.next.grids = self.drive.token_wanted.val();
    }
}
