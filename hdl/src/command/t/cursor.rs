use relight_constraints::Geometry;
use relight_constraints::module::Control;

use super::dialect::Meaning;
use super::{Dialect, Op};
use crate::parts::{assemble, constant, mask_for};
use crate::prelude::*;
use crate::screen::{Move, Place};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum LineEnd {
    Dc1,
    Dc2,
    Dc3,
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Effect {
    Nothing,
    Clear,
    ScrollUp,
    /// The cursor's row moves left and a blank comes in.
    ShiftBlank,
    /// The cursor's row moves left and the character comes in.
    ShiftCharacter,
    ClearRow,
}

/// Moves the cursor, and says what each operation does to the cells: a `write` during `execute`, then any move.
#[derive(LogicBlock, Settle)]
pub struct Cursor {
    pub clock: Signal<In, Clock>,
    pub op: Signal<In, Op>,
    /// Of the byte in hand.
    pub meaning: Signal<In, Meaning>,
    pub execute: Signal<In, Bit>,
    pub place: Signal<Out, Place>,
    pub in_last_cell: Signal<Out, Bit>,
    pub write: Signal<Out, Bit>,
    /// The write or move stores the character, not a blank.
    pub stores_character: Signal<Out, Bit>,
    pub start_move: Signal<Out, Bit>,
    pub order: Signal<Out, Move>,
    /// The last operation scrolled.
    pub scrolled: Signal<Out, Bit>,

    at_right: Signal<Local, Bit>,
    at_bottom: Signal<Local, Bit>,
    /// Neither a line's end nor LF leads down from here.
    in_last_line: Signal<Local, Bit>,
    clears_row: Signal<Local, Bit>,
    row: DFF<Bits<3>>,
    column: DFF<Bits<6>>,
    /// In DC3, the row's last cell has been written and the next character shifts the row.
    overflowed: DFF<Bit>,
    mode: DFF<LineEnd>,
    effect: DFF<Effect>,
    just_executed: DFF<Bit>,
    last_column: Constant<Bits<6>>,
    last_row: Constant<Bits<3>>,
    column_mask: Constant<Bits<6>>,
    row_mask: Constant<Bits<3>>,
    dc2_overwrites: Constant<Bit>,
    tab_stays: Constant<Bit>,
    leaving_dc3_returns: Constant<Bit>,
    dc3_on_every_row: Constant<Bit>,
    back_wraps: Constant<Bit>,
    has_clear_row: Constant<Bit>,
}

impl Cursor {
    pub fn new(geometry: Geometry, dialect: &Dialect) -> Self {
        assemble! {
            last_column: constant(geometry.columns - 1),
            last_row: constant(geometry.rows - 1),
            column_mask: mask_for(geometry.columns as u64 - 1),
            row_mask: mask_for(geometry.rows as u64 - 1),
            dc2_overwrites: Constant::new(dialect.dc2_overwrites),
            tab_stays: Constant::new(dialect.tab_stays),
            leaving_dc3_returns: Constant::new(dialect.leaving_dc3_returns),
            dc3_on_every_row: Constant::new(dialect.dc3_on_every_row),
            back_wraps: Constant::new(dialect.back_wraps),
            has_clear_row: Constant::new(dialect.has(Control::ClearRow));
            clock, op, meaning, execute, place, in_last_cell, write, stores_character, start_move, order, scrolled,
            at_right, at_bottom, in_last_line, clears_row, row, column, overflowed, mode, effect, just_executed
        }
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, row, column, overflowed, mode, effect, just_executed);
        self.at_right.next = self.column.q.val() == self.last_column.val();
        self.at_bottom.next = self.row.q.val() == self.last_row.val();
        self.in_last_line.next =
            self.at_bottom.val() || (self.dc3_on_every_row.val() && self.mode.q.val() == LineEnd::Dc3);
        self.clears_row.next = self.has_clear_row.val() && self.effect.q.val() == Effect::ClearRow;
        self.just_executed.d.next = self.execute.val();

        if self.execute.val() {
            self.effect.d.next = Effect::Nothing;
            if self.op.val() == Op::Print || self.op.val() == Op::Tab {
                if !self.at_right.val() {
                    self.column.d.next = (self.column.q.val() + 1) & self.column_mask.val();
                } else if !self.in_last_line.val() {
                    self.column.d.next = 0.into();
                    self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
                } else if self.op.val() == Op::Tab && self.tab_stays.val() {
                    if self.mode.q.val() == LineEnd::Dc3 {
                        self.effect.d.next = Effect::ShiftBlank;
                    }
                } else if self.mode.q.val() == LineEnd::Dc1 {
                    self.column.d.next = 0.into();
                    self.row.d.next = 0.into();
                } else if self.mode.q.val() == LineEnd::Dc2 {
                    if !self.dc2_overwrites.val() {
                        self.column.d.next = 0.into();
                        self.effect.d.next = Effect::ScrollUp;
                    }
                } else if !self.overflowed.q.val() {
                    self.overflowed.d.next = true;
                } else if self.op.val() == Op::Tab {
                    self.effect.d.next = Effect::ShiftBlank;
                } else {
                    self.effect.d.next = Effect::ShiftCharacter;
                }
            }
            if self.op.val() == Op::LineFeed {
                if !self.in_last_line.val() {
                    self.row.d.next = (self.row.q.val() + 1) & self.row_mask.val();
                } else if self.mode.q.val() == LineEnd::Dc1 {
                    self.row.d.next = 0.into();
                } else if self.mode.q.val() == LineEnd::Dc2 {
                    self.effect.d.next = Effect::ScrollUp;
                }
            }
            if self.op.val() == Op::Back {
                self.overflowed.d.next = false;
                if self.column.q.val().any() {
                    self.column.d.next = (self.column.q.val() - 1) & self.column_mask.val();
                } else if self.back_wraps.val() && self.row.q.val().any() && self.mode.q.val() != LineEnd::Dc3 {
                    self.column.d.next = self.last_column.val();
                    self.row.d.next = (self.row.q.val() - 1) & self.row_mask.val();
                }
            }
            if self.op.val() == Op::SetPosition && self.meaning.val().names_cell {
                self.overflowed.d.next = false;
                self.column.d.next = self.meaning.val().column & self.column_mask.val();
                self.row.d.next = self.meaning.val().row & self.row_mask.val();
            }
            if self.op.val() == Op::Return || self.op.val() == Op::Home || self.op.val() == Op::Initialise {
                self.overflowed.d.next = false;
                self.column.d.next = 0.into();
                if self.op.val() != Op::Return {
                    self.row.d.next = 0.into();
                }
            }
            if self.op.val() == Op::Dc1 || self.op.val() == Op::Dc2 {
                self.overflowed.d.next = false;
                if self.mode.q.val() == LineEnd::Dc3 && self.leaving_dc3_returns.val() {
                    self.column.d.next = 0.into();
                }
            }
            if self.has_clear_row.val() && self.op.val() == Op::ClearRow {
                self.effect.d.next = Effect::ClearRow;
            }
            match self.op.val() {
                Op::Dc1 => self.mode.d.next = LineEnd::Dc1,
                Op::Dc2 => self.mode.d.next = LineEnd::Dc2,
                Op::Dc3 => self.mode.d.next = LineEnd::Dc3,
                Op::Clear => self.effect.d.next = Effect::Clear,
                Op::Initialise => {
                    self.mode.d.next = LineEnd::Dc1;
                    self.effect.d.next = Effect::Clear;
                }
                _ => {}
            }
        }

        self.place.next.row = self.row.q.val();
        self.place.next.column = self.column.q.val();
        self.in_last_cell.next = self.at_right.val() && self.at_bottom.val();
        self.write.next = self.execute.val() && self.op.val() == Op::Print && !self.overflowed.q.val();
        self.stores_character.next = self.execute.val() || self.effect.q.val() == Effect::ShiftCharacter;
        self.start_move.next = self.just_executed.q.val() && self.effect.q.val() != Effect::Nothing;
        self.scrolled.next = self.effect.q.val() != Effect::Nothing && self.effect.q.val() != Effect::Clear;

        self.order.next.bottom = self.last_row.val();
        self.order.next.left = 0.into();
        self.order.next.backward = false;
        self.order.next.wipe = self.effect.q.val() == Effect::Clear || self.clears_row.val();
        if self.effect.q.val() == Effect::Clear || self.effect.q.val() == Effect::ScrollUp {
            self.order.next.top = 0.into();
            self.order.next.rows = 1.into();
            self.order.next.columns = 0.into();
        } else {
            self.order.next.top = self.last_row.val();
            self.order.next.rows = 0.into();
            self.order.next.columns = 1.into();
            // Otherwise only the bottom row is ever moved alone, and a constant costs less.
            if self.dc3_on_every_row.val() || self.has_clear_row.val() {
                self.order.next.top = self.row.q.val();
                self.order.next.bottom = self.row.q.val();
            }
        }
    }
}
