//! A design's distinct modules. RustHDL's own generator makes one for every instance.

use std::collections::HashMap;

use rust_hdl::core::atom::is_atom_signed;
use rust_hdl::core::verilog_gen::verilog_combinatorial;
use rust_hdl::prelude::*;

use super::{Origin, statements};
use crate::Gateware;

/// All that a module's text depends on, so instances that are equal in this share one.
#[derive(PartialEq, Eq, Hash)]
pub struct Module {
    pub origin: &'static Origin,
    pub signals: Vec<Net>,
    /// Each one's name and literal.
    pub constants: Vec<(String, String)>,
    /// The labels of each enum that the code names, in the order of their values.
    pub enums: Vec<Vec<String>>,
    /// Each instance's name, and its module's place in the list.
    pub children: Vec<(String, usize)>,
    pub code: String,
    /// Its code is Verilog by hand, as for a register or a memory.
    pub is_template: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub struct Net {
    pub name: String,
    pub role: Role,
    pub width: usize,
    pub signed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Input,
    Output,
    Local,
}

impl Module {
    pub fn ports(&self) -> impl Iterator<Item = &Net> {
        self.signals.iter().filter(|net| net.role != Role::Local)
    }

    /// That of its widest port.
    pub fn width(&self) -> usize {
        self.ports().map(|port| port.width).max().unwrap_or(0)
    }
}

/// Each after those that it uses, so the top is last.
pub fn distinct(top: &dyn Gateware) -> Vec<Module> {
    let mut walk = Walk { origins: top.origins().into_iter(), open: Vec::new(), places: HashMap::new() };
    top.accept("", &mut walk);
    let mut modules: Vec<_> = walk.places.into_iter().collect();
    modules.sort_by_key(|(_, place)| *place);
    modules.into_iter().map(|(module, _)| module).collect()
}

/// `top` for the last, and `top$Block` for the others. Where a block has several forms, they are told apart by their
/// widest ports if those differ, and then by a number.
pub fn names(modules: &[Module], top: &str) -> Vec<String> {
    let inner = &modules[..modules.len() - 1];
    let stem = |module: &Module| {
        let block = module.origin.name;
        let widths_differ = inner.iter().any(|other| other.origin.name == block && other.width() != module.width());
        if widths_differ { format!("{top}${block}${}bit", module.width()) } else { format!("{top}${block}") }
    };
    let stems: Vec<String> = inner.iter().map(stem).collect();
    let name = |(place, stem): (usize, &String)| {
        let count = |stems: &[String]| stems.iter().filter(|other| *other == stem).count();
        if count(&stems) > 1 { format!("{stem}${}", count(&stems[..=place])) } else { stem.clone() }
    };
    stems.iter().enumerate().map(name).chain([top.to_owned()]).collect()
}

struct Walk {
    origins: std::vec::IntoIter<&'static Origin>,
    /// The block being visited, after those that hold it.
    open: Vec<Module>,
    places: HashMap<Module, usize>,
}

impl Probe for Walk {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let (code, is_template) = match block.hdl() {
            Verilog::Combinatorial(code) => (statements::with_plain_literals(&verilog_combinatorial(&code)), false),
            Verilog::Custom(code) => (code, true),
            _ => panic!("`{name}` has neither `#[hdl_gen]` nor a template"),
        };
        let origin = self.origins.next().expect("every block is traced");
        let (signals, constants, enums, children) = Default::default();
        self.open.push(Module { origin, signals, constants, enums, children, code, is_template });
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        panic!("`{name}` is a `LogicInterface`, which this generator cannot write");
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        // A parent may name the values of its child's ports.
        let kind = atom.descriptor().kind;
        self.open.iter_mut().rev().take(2).for_each(|module| add_enums(module, &kind));
        let module = self.open.last_mut().expect("a signal is in a block");
        // An enum's value is written as a `usize`: in a constant, and in the template of a register or memory of it.
        let is_enum = matches!(kind, TypeKind::Enum(_));
        let sized = |code: String| if is_enum { statements::with_literals_of(atom.bits(), &code) } else { code };
        if module.is_template {
            module.code = sized(std::mem::take(&mut module.code));
        }
        let role = match atom.kind() {
            AtomKind::Constant => return module.constants.push((name.to_owned(), sized(atom.verilog().to_string()))),
            AtomKind::InputParameter => Role::Input,
            AtomKind::OutputParameter => Role::Output,
            AtomKind::LocalSignal => Role::Local,
            kind => panic!("`{name}` is an {kind:?}, which this generator cannot write"),
        };
        module.signals.push(Net { name: name.to_owned(), role, width: atom.bits(), signed: is_atom_signed(atom) });
    }

    fn visit_end_scope(&mut self, name: &str, _: &dyn Block) {
        let mut module = self.open.pop().expect("it was opened");
        module.enums.retain(|labels| labels.iter().any(|label| module.code.contains(label)));
        let next = self.places.len();
        let place = *self.places.entry(module).or_insert(next);
        if let Some(parent) = self.open.last_mut() {
            parent.children.push((name.to_owned(), place));
        }
    }
}

fn add_enums(module: &mut Module, kind: &TypeKind) {
    match kind {
        TypeKind::Enum(labels) => {
            let labels = labels.iter().map(|label| label.replace("::", "$")).collect();
            if !module.enums.contains(&labels) {
                module.enums.push(labels);
            }
        }
        TypeKind::Composite(fields) => fields.iter().for_each(|field| add_enums(module, &field.kind.kind)),
        TypeKind::Bits(_) | TypeKind::Signed(_) => {}
    }
}
