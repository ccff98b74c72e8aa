//! Holds every block's code to what the two engines take for granted.

use std::collections::HashMap;

use rust_hdl::prelude::ast::{VerilogConditional, VerilogExpression, VerilogMatch};

use crate::module::SHIPPED;
use crate::prelude::*;
use crate::{Design, DesignBuilder};

/// A signal, and how many assignments to it came before.
type Read = (String, usize);

/// What one block's assignments depend on, apart from their own targets.
#[derive(Default)]
struct Flow {
    assignments: HashMap<String, usize>,
    reads: Vec<Read>,
    /// By the conditions round the present statement, and then by that.
    pending: Vec<Read>,
}

impl Flow {
    fn assign(&mut self, target: &VerilogExpression, value: &VerilogExpression) {
        let conditions = self.pending.len();
        self.visit_expression(target);
        let (target, _) = self.pending.pop().expect("a target is a signal");
        self.visit_expression(value);
        self.reads.extend(self.pending.iter().filter(|(signal, _)| *signal != target).cloned());
        self.pending.truncate(conditions);
        *self.assignments.entry(target).or_default() += 1;
    }

    fn under(&mut self, condition: &VerilogExpression, statements: impl FnOnce(&mut Self)) {
        let outer = self.pending.len();
        self.visit_expression(condition);
        statements(self);
        self.pending.truncate(outer);
    }
}

impl VerilogVisitor for Flow {
    fn visit_signal(&mut self, name: &str) {
        let signal = without_index(name.trim_end_matches("$next"));
        let before = self.assignments.get(&signal).copied().unwrap_or(0);
        self.pending.push((signal, before));
    }

    fn visit_assignment(&mut self, target: &VerilogExpression, value: &VerilogExpression) {
        self.assign(target, value);
    }

    fn visit_slice_assignment(
        &mut self,
        target: &VerilogExpression,
        _: &usize,
        _: &VerilogExpression,
        value: &VerilogExpression,
    ) {
        self.assign(target, value);
    }

    fn visit_conditional(&mut self, statement: &VerilogConditional) {
        self.under(&statement.test, |flow| {
            flow.visit_block(&statement.then);
            flow.visit_block_or_conditional(&statement.otherwise);
        });
    }

    fn visit_match(&mut self, statement: &VerilogMatch) {
        self.under(&statement.test, |flow| statement.cases.iter().for_each(|case| flow.visit_block(&case.block)));
    }
}

/// Both `round[only]$data` and `round$0$data` are `round$data`.
fn without_index(name: &str) -> String {
    let parts = name.split('$').filter(|part| part.parse::<usize>().is_err());
    parts.filter_map(|part| part.split('[').next()).collect::<Vec<_>>().join("$")
}

#[derive(Default)]
struct Breaches {
    /// From the top down. A register or memory has no flow.
    blocks: Vec<(String, Option<Flow>)>,
    found: Vec<String>,
}

impl Probe for Breaches {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let Verilog::Combinatorial(code) = block.hdl() else { return self.blocks.push((name.into(), None)) };
        let mut flow = Flow::default();
        flow.visit_block(&code);
        // Verilator is told to give each signal an `always` of its own, in which others have their last values.
        let early =
            flow.reads.iter().filter(|(signal, before)| flow.assignments.get(signal).is_some_and(|all| all > before));
        self.found.extend(early.map(|(signal, _)| format!("`{name}` reads `{signal}` before its last assignment")));
        self.blocks.push((name.into(), Some(flow)));
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        // The native engine never gives these a value to read.
        if let ([.., (parent, Some(flow)), (register, None)], AtomKind::InputParameter) =
            (&self.blocks[..], signal.kind())
        {
            let input = without_index(&format!("{register}${name}"));
            if flow.reads.iter().any(|(signal, _)| *signal == input) {
                self.found.push(format!("`{parent}` reads `{input}`, the input of a register"));
            }
        }
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.blocks.pop();
    }
}

fn breaches(top: &dyn Block) -> Vec<String> {
    let mut breaches = Breaches::default();
    top.accept("top", &mut breaches);
    breaches.found.dedup();
    breaches.found
}

#[test]
fn every_block_keeps_them() {
    let variants = |plain: DesignBuilder| [plain.clone().set("console", "on").unwrap(), plain.probe(None)];
    for builder in SHIPPED.iter().copied().map(Design::builder).flat_map(variants) {
        assert_eq!(breaches(&*builder.build().unwrap().gateware()), [""; 0]);
    }
}

#[test]
fn a_block_that_breaks_them_is_found() {
    #[derive(LogicBlock, Default)]
    struct Careless {
        clock: Signal<In, Clock>,
        seen: Signal<Out, Bit>,
        sum: Signal<Local, Bits<2>>,
        held: DFF<Bit>,
    }

    impl Logic for Careless {
        #[hdl_gen]
        fn update(&mut self) {
            dff_setup!(self, clock, held);
            self.sum.next = 1.into();
            self.seen.next = false;
            if self.sum.val().any() {
                self.sum.next = self.sum.val() + 1;
                self.seen.next = self.held.d.val();
            }
        }
    }

    let found = ["`top` reads `sum` before its last assignment", "`top` reads `held$d`, the input of a register"];
    assert_eq!(breaches(&Careless::default()), found);
}
