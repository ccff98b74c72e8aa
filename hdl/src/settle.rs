//! Runs the blocks' own `update` functions, but only where something has changed.
//!
//! RustHDL's `update_all` visits every signal, and carries a change across one block boundary a pass: a clock cycle
//! takes a dozen passes or more. Here a block settles before it hands back to its parent, and a quiet one is not run.
//!
//! While logic settles, registers stand still. They move together in a walk of their own, in which a parent runs again
//! only after all its children have had their turn, so each takes the value from before the edge.
//!
//! That rests on three rules: the core clock is never gated, nothing uses a falling edge, and no block reads the inputs
//! of its registers and memories.

use std::ops::BitOr;

pub(crate) use relight_derive::Settle;
use rust_hdl::prelude::*;

/// No path in a sound design crosses this many blocks.
const MOST_ROUNDS: usize = 200;

/// RustHDL's own way to settle a block.
pub fn update_until_settled(block: &mut (impl Block + ?Sized)) {
    let settled = (0..MOST_ROUNDS).any(|_| {
        block.update_all();
        !block.has_changed()
    });
    assert!(settled, "the gateware has a combinational loop");
}

/// What a block asks of each of its fields.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Action {
    /// An input takes the value that the parent gave it.
    TakeInput,
    /// An output compares itself with what the parent last saw.
    GiveOutput,
    /// A child takes its inputs, and settles if any is new.
    Follow,
    /// Registers take the new edges of their clocks, and their asynchronous resets.
    TakeEdges,
    /// Registers keep a clock's new rise standing, without moving. That marks those of the core clock for `Pulse`.
    HoldEdges,
    /// Registers whose edge stands move once more.
    Pulse,
}

/// What came of an [`Action`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct News(u8);

impl News {
    pub const NONE: Self = Self(0);
    const CHANGE: Self = Self(1);
    /// A register's clock or reset has moved, and awaits [`Action::TakeEdges`].
    const EDGE: Self = Self(2);
    /// Something inside has moved, so the next pulse may move more.
    pub const STIRRED: Self = Self(4);

    #[inline(always)]
    pub fn when(self, condition: bool) -> Self {
        Self(self.0 * u8::from(condition))
    }

    #[inline(always)]
    pub fn has_change(self) -> bool {
        self.0 & Self::CHANGE.0 != 0
    }

    #[inline(always)]
    fn has_edge(self) -> bool {
        self.0 & Self::EDGE.0 != 0
    }

    #[inline(always)]
    fn but_for_change(self) -> Self {
        Self(self.0 & !Self::CHANGE.0)
    }
}

impl BitOr for News {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A block of logic that has settled, and can be brought to settle again after a change.
pub(crate) trait Settle: Logic + Sized {
    /// Derived.
    fn each_field(&mut self, action: Action) -> News;

    /// Derived. Whether a pulse can change anything in it. A block has no field to spare for that, so it is the
    /// `changed` flag of its `clock`, which nothing else reads. A block with no such port is never passed over.
    fn is_stirred(&mut self) -> Option<&mut bool>;

    /// Runs this block and its children by turns until they agree. Reports a change if an output has changed.
    fn settle(&mut self) -> News {
        let mut inside = News::STIRRED;
        for _ in 0..MOST_ROUNDS {
            self.update();
            let news = self.each_field(Action::Follow);
            inside = inside | news.but_for_change();
            if !news.has_change() {
                return inside | self.each_field(Action::GiveOutput);
            }
        }
        panic!("the gateware has a combinational loop");
    }

    /// As the top of a design: does `action`, then takes every edge that comes of it.
    #[inline(always)]
    fn step(&mut self, action: Action) -> News {
        let news = self.act(action);
        if news.has_edge() { news | self.take_edges() } else { news }
    }

    #[inline(never)]
    fn take_edges(&mut self) -> News {
        let mut all = News::NONE;
        for _ in 0..MOST_ROUNDS {
            let news = self.act(Action::TakeEdges);
            all = all | news;
            if !news.has_edge() {
                return all;
            }
        }
        panic!("the gateware's clocks oscillate");
    }
}

/// A signal, a constant, a register or a child block. An action that is not for its kind does nothing.
pub(crate) trait Field {
    fn act(&mut self, action: Action) -> News;
}

impl<B: Settle> Field for B {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        let news = match action {
            Action::TakeInput | Action::GiveOutput => return News::NONE,
            // A change even if no output changes, since the parent may read the inputs too.
            Action::Follow if self.each_field(Action::TakeInput).has_change() => self.settle() | News::CHANGE,
            Action::Follow => return News::NONE,
            Action::Pulse if self.is_stirred().is_some_and(|stirred| !*stirred) => return News::NONE,
            Action::TakeEdges | Action::HoldEdges | Action::Pulse => match self.each_field(action) {
                news if news.has_change() => news.but_for_change() | self.settle(),
                news => news,
            },
        };
        if let Some(stirred) = self.is_stirred() {
            *stirred = news != News::NONE || (action != Action::Pulse && *stirred);
        }
        news
    }
}

impl<T: Synth> Field for Signal<In, T> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        if action != Action::TakeInput || self.next == self.val() {
            return News::NONE;
        }
        self.update_all();
        News::CHANGE
    }
}

impl<T: Synth> Field for Signal<Out, T> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        if action != Action::GiveOutput {
            return News::NONE;
        }
        self.update_all();
        News::CHANGE.when(self.changed)
    }
}

/// Its block writes it before reading it, so no change needs carrying.
impl<T: Synth> Field for Signal<Local, T> {
    #[inline(always)]
    fn act(&mut self, _: Action) -> News {
        News::NONE
    }
}

impl<T: Synth> Field for Constant<T> {
    #[inline(always)]
    fn act(&mut self, _: Action) -> News {
        News::NONE
    }
}

/// A table, or a block that only some designs have.
impl<F: Field> Field for Vec<F> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        self.iter_mut().fold(News::NONE, |news, field| news | field.act(action))
    }
}

impl<T: Synth> Field for DFF<T> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        clocked(action, &mut self.clock, || set(&mut self.q, self.d.next))
    }
}

/// A register's part in `action`. `on_edge` reads each input's `next`, which no parent changes until the walk is over.
#[inline(always)]
pub(crate) fn clocked(action: Action, clock: &mut Signal<In, Clock>, on_edge: impl FnOnce() -> News) -> News {
    match action {
        Action::Follow => News::EDGE.when(clock.next != clock.val()),
        Action::Pulse if clock.changed => on_edge(),
        Action::HoldEdges => {
            clock.update_all();
            News::NONE
        }
        Action::TakeEdges if clock.next != clock.val() => {
            clock.update_all();
            clock.changed = false;
            if clock.val().clk { on_edge() } else { News::NONE }
        }
        _ => News::NONE,
    }
}

/// The part of an asynchronous reset that is held. It waits for the logic to settle, as an edge does.
#[inline(always)]
pub(crate) fn held_in_reset<T: Synth>(action: Action, q: &mut Signal<Out, T>) -> News {
    match action {
        Action::Follow => News::EDGE.when(q.next != T::default()),
        Action::TakeEdges => set(q, T::default()),
        _ => News::NONE,
    }
}

/// Gives a register's output a value.
#[inline(always)]
pub(crate) fn set<T: Synth>(output: &mut Signal<Out, T>, value: T) -> News {
    News::CHANGE.when(std::mem::replace(&mut output.next, value) != value)
}
