use relight_constraints::Geometry;

use super::{Kept, YOp};
use crate::parts::{assemble, constant, mask_for};
use crate::prelude::*;
use crate::screen::{Move, Place};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Edit {
    Idle,
    /// Make room for the character, or start to write it.
    Fit,
    Fetch,
    Store,
    Advance,
    /// Go down to `target`.
    Descend,
    /// `target` is too low: go home, or scroll.
    Overrun,
    Slide,
    Launch,
    Moving,
}

/// Moves the cursor and edits the cells, for characters of one or two cells each way.
#[derive(LogicBlock, Settle)]
pub struct Editor {
    pub clock: Signal<In, Clock>,
    pub initialise: Signal<In, Bit>,
    pub op: Signal<In, YOp>,
    pub code: Signal<In, Bits<8>>,
    pub kept: Signal<In, Kept>,
    pub wide: Signal<In, Bit>,
    pub tall: Signal<In, Bit>,
    /// The character's glyph is not known yet.
    pub searching: Signal<In, Bit>,
    /// Pulse: carry every cell through the mover, to change those of a deleted glyph.
    pub revisit: Signal<In, Bit>,
    pub slid: Signal<In, Bit>,
    pub moving: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    pub cursor: Signal<Out, Place>,
    pub sliding: Signal<Out, Bit>,
    // The quarter of the character that is written next.
    pub right: Signal<Out, Bit>,
    pub lower: Signal<Out, Bit>,
    pub write: Signal<Out, Bit>,
    pub place: Signal<Out, Place>,
    pub start_move: Signal<Out, Bit>,
    pub order: Signal<Out, Move>,

    width: Signal<Local, Bits<6>>,
    height: Signal<Local, Bits<3>>,
    /// Just past the character at the cursor.
    column_after: Signal<Local, Bits<6>>,
    row_after: Signal<Local, Bits<3>>,
    /// The last place where a character fits.
    last_fit_column: Signal<Local, Bits<6>>,
    last_fit_row: Signal<Local, Bits<3>>,
    overshoot: Signal<Local, Bits<3>>,
    fits_right: Signal<Local, Bit>,
    fits_below: Signal<Local, Bit>,
    /// The lowest row of the character at the cursor that is on the screen.
    lowest_row: Signal<Local, Bits<3>>,
    resume: Signal<Local, Edit>,
    step: DFF<Edit>,
    row: DFF<Bits<3>>,
    column: DFF<Bits<6>>,
    target: DFF<Bits<3>>,
    scrolls_up: DFF<Bit>,
    scrolls_left: DFF<Bit>,
    /// The datasheet's Scroll ON: the row is full, and the next character shifts it.
    scroll_on: DFF<Bit>,
    placing: DFF<Bit>,
    /// A wide character shifts the row one cell at a time, and one is still to go.
    shift_again: DFF<Bit>,
    right_half: DFF<Bit>,
    lower_half: DFF<Bit>,
    pending: DFF<Move>,
    columns: Constant<Bits<6>>,
    rows: Constant<Bits<3>>,
    row_mask: Constant<Bits<3>>,
    /// Moves nothing; the other moves are made from it.
    whole_screen: Constant<Move>,
}

impl Editor {
    pub fn new(geometry: Geometry) -> Self {
        assemble! {
            columns: constant(geometry.columns),
            rows: constant(geometry.rows),
            row_mask: mask_for(geometry.rows as u64 - 1),
            whole_screen: Constant::new(Move { bottom: (geometry.rows - 1).to_bits(), ..Move::default() });
            clock, initialise, op, code, kept, wide, tall, searching, revisit, slid, moving, busy, cursor, sliding,
            right, lower, write, place, start_move, order, width, height, column_after, row_after,
            last_fit_column, last_fit_row, overshoot, fits_right, fits_below, lowest_row, resume, step, row, column,
            target, scrolls_up, scrolls_left, scroll_on, placing, shift_again, right_half, lower_half, pending
        }
    }
}

impl Logic for Editor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step, row, column, target, scrolls_up, scrolls_left, scroll_on, placing, shift_again);
        dff_setup!(self, clock, right_half, lower_half, pending);
        self.width.next = bit_cast::<6, 1>(self.wide.val().into()) + 1;
        self.height.next = bit_cast::<3, 1>(self.tall.val().into()) + 1;
        self.column_after.next = self.column.q.val() + self.width.val();
        self.row_after.next = self.row.q.val() + self.height.val();
        self.last_fit_column.next = self.columns.val() - self.width.val();
        self.last_fit_row.next = self.rows.val() - self.height.val();
        self.overshoot.next = self.target.q.val() - self.last_fit_row.val();
        self.fits_right.next = self.column.q.val() <= self.last_fit_column.val();
        self.fits_below.next = self.row_after.val() <= self.rows.val();
        self.lowest_row.next = self.row.q.val();
        if self.tall.val() && self.fits_below.val() {
            self.lowest_row.next = (self.row.q.val() + 1) & self.row_mask.val();
        }
        if self.placing.q.val() {
            self.resume.next = Edit::Fit;
        } else {
            self.resume.next = Edit::Idle;
        }

        match self.step.q.val() {
            Edit::Idle => {
                self.pending.d.next = self.whole_screen.val();
                self.target.d.next = self.row_after.val();
                if self.revisit.val() {
                    self.step.d.next = Edit::Launch;
                }
            }
            Edit::Fit => {
                self.right_half.d.next = false;
                self.lower_half.d.next = false;
                if self.searching.val() {
                    self.step.d.next = Edit::Fit;
                } else if self.scrolls_left.q.val() && !self.fits_below.val() {
                    self.placing.d.next = false;
                    self.step.d.next = Edit::Idle;
                } else if self.scrolls_left.q.val() && (self.scroll_on.q.val() || !self.fits_right.val()) {
                    self.shift_again.d.next = self.wide.val();
                    self.step.d.next = Edit::Slide;
                } else if !self.fits_right.val() {
                    self.column.d.next = 0.into();
                    self.target.d.next = self.row_after.val();
                    self.step.d.next = Edit::Descend;
                } else if !self.fits_below.val() {
                    self.target.d.next = self.row.q.val();
                    self.step.d.next = Edit::Overrun;
                } else {
                    self.step.d.next = Edit::Fetch;
                }
            }
            Edit::Fetch => self.step.d.next = Edit::Store,
            Edit::Store => {
                self.step.d.next = Edit::Fetch;
                self.right_half.d.next = self.wide.val() && !self.right_half.q.val();
                if self.right_half.q.val() == self.wide.val() {
                    self.lower_half.d.next = self.tall.val() && !self.lower_half.q.val();
                    if self.lower_half.q.val() == self.tall.val() {
                        self.placing.d.next = false;
                        self.step.d.next = Edit::Advance;
                    }
                }
            }
            Edit::Advance => {
                self.step.d.next = Edit::Idle;
                if self.column.q.val() < self.last_fit_column.val() {
                    self.column.d.next = self.column_after.val();
                } else if self.scrolls_left.q.val() {
                    self.scroll_on.d.next = true;
                } else {
                    self.column.d.next = 0.into();
                    self.target.d.next = self.row_after.val();
                    self.step.d.next = Edit::Descend;
                }
            }
            Edit::Descend => {
                self.step.d.next = Edit::Overrun;
                if self.target.q.val() < self.rows.val() {
                    self.row.d.next = self.target.q.val() & self.row_mask.val();
                    self.step.d.next = self.resume.val();
                }
            }
            Edit::Overrun => {
                if self.scrolls_up.q.val() {
                    self.row.d.next = self.last_fit_row.val() & self.row_mask.val();
                    self.pending.d.next.rows = self.overshoot.val().get_bits::<2>(0);
                    self.step.d.next = Edit::Launch;
                } else {
                    self.row.d.next = 0.into();
                    self.column.d.next = 0.into();
                    self.step.d.next = self.resume.val();
                }
            }
            Edit::Slide => {
                self.pending.d.next.top = self.row.q.val();
                self.pending.d.next.bottom = self.lowest_row.val();
                self.pending.d.next.columns = 1.into();
                self.column.d.next = self.last_fit_column.val();
                // A character sets it again once it is written.
                self.scroll_on.d.next = !self.placing.q.val();
                if self.slid.val() {
                    self.step.d.next = Edit::Launch;
                }
            }
            Edit::Launch => self.step.d.next = Edit::Moving,
            _ => {
                if !self.moving.val() {
                    self.step.d.next = self.resume.val();
                    self.shift_again.d.next = false;
                    if self.shift_again.q.val() {
                        self.step.d.next = Edit::Slide;
                    }
                }
            }
        }

        match self.op.val() {
            YOp::Nothing => {}
            YOp::Print => {
                self.placing.d.next = true;
                self.step.d.next = Edit::Fit;
            }
            YOp::Tab => {
                self.step.d.next = Edit::Advance;
                if self.scrolls_left.q.val()
                    && (self.scroll_on.q.val() || self.column.q.val() >= self.last_fit_column.val())
                {
                    self.shift_again.d.next = self.wide.val();
                    self.step.d.next = Edit::Slide;
                }
            }
            YOp::Back => {
                self.scroll_on.d.next = false;
                if self.column.q.val() >= self.width.val() {
                    self.column.d.next = self.column.q.val() - self.width.val();
                } else if !self.scrolls_left.q.val() && self.row.q.val() >= self.height.val() {
                    self.row.d.next = (self.row.q.val() - self.height.val()) & self.row_mask.val();
                    self.column.d.next = self.last_fit_column.val();
                }
            }
            YOp::LineFeed => {
                self.scroll_on.d.next = false;
                if !self.scrolls_left.q.val() {
                    self.step.d.next = Edit::Descend;
                }
            }
            YOp::Return => {
                self.scroll_on.d.next = false;
                self.column.d.next = 0.into();
            }
            YOp::SetCursor => {
                self.scroll_on.d.next = false;
                self.column.d.next = bit_cast::<6, 8>(self.kept.val().second_last);
                self.row.d.next = bit_cast::<3, 8>(self.kept.val().last) & self.row_mask.val();
            }
            YOp::LineEnd => {
                self.scroll_on.d.next = false;
                self.scrolls_up.d.next = self.code.val().get_bits::<2>(0) == 2;
                self.scrolls_left.d.next = self.code.val().get_bits::<2>(0) == 3;
            }
            _ => {}
        }

        if self.fits_right.val() && self.fits_below.val() {
            if self.op.val() == YOp::InsertCharacter || self.op.val() == YOp::DeleteCharacter {
                self.scroll_on.d.next = false;
                self.pending.d.next.top = self.row.q.val();
                self.pending.d.next.bottom = self.lowest_row.val();
                self.pending.d.next.left = self.column.q.val();
                self.pending.d.next.columns = self.width.val().get_bits::<2>(0);
                self.pending.d.next.backward = self.op.val() == YOp::InsertCharacter;
                self.step.d.next = Edit::Launch;
            }
            if self.op.val() == YOp::InsertLine || self.op.val() == YOp::DeleteLine {
                self.scroll_on.d.next = false;
                self.pending.d.next.top = self.row.q.val();
                self.pending.d.next.rows = self.height.val().get_bits::<2>(0);
                self.pending.d.next.backward = self.op.val() == YOp::InsertLine;
                self.step.d.next = Edit::Launch;
            }
            if self.op.val() == YOp::InsertLine {
                self.column.d.next = 0.into();
            }
        }
        if self.op.val() == YOp::Home || self.op.val() == YOp::Clear || self.initialise.val() {
            self.scroll_on.d.next = false;
            self.row.d.next = 0.into();
            self.column.d.next = 0.into();
        }
        if self.op.val() == YOp::Clear || self.initialise.val() {
            self.pending.d.next = self.whole_screen.val();
            self.pending.d.next.wipe = true;
            self.placing.d.next = false;
            self.shift_again.d.next = false;
            self.step.d.next = Edit::Launch;
        }
        if self.initialise.val() {
            self.scrolls_up.d.next = false;
            self.scrolls_left.d.next = false;
        }

        self.busy.next = self.step.q.val() != Edit::Idle;
        self.cursor.next.row = self.row.q.val();
        self.cursor.next.column = self.column.q.val();
        self.sliding.next = self.step.q.val() == Edit::Slide;
        self.right.next = self.right_half.q.val();
        self.lower.next = self.lower_half.q.val();
        self.write.next = self.step.q.val() == Edit::Store;
        self.place.next.row =
            (self.row.q.val() + bit_cast::<3, 1>(self.lower_half.q.val().into())) & self.row_mask.val();
        self.place.next.column = self.column.q.val() + bit_cast::<6, 1>(self.right_half.q.val().into());
        // While /RESET is held, the clear waits.
        self.start_move.next = self.step.q.val() == Edit::Launch && !self.initialise.val();
        self.order.next = self.pending.q.val();
    }
}
