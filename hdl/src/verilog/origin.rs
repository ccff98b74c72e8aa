//! Where each block comes from. RustHDL's probe sees no types, so deriving `Settle` or `Traced` records this beside it.

use rust_hdl::prelude::*;

/// A block's struct, as its source has it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub name: &'static str,
    pub doc: &'static str,
    /// Each field's name and doc comment.
    pub fields: &'static [(&'static str, &'static str)],
    /// As `module_path!` and `file!` give them.
    pub module: &'static str,
    pub file: &'static str,
}

impl Origin {
    /// Its file's path in the repository. `file!` would not do: that depends on the system, and on where the crate lies.
    pub fn source(&self) -> String {
        let Some(inner) = self.module.strip_prefix(env!("CARGO_CRATE_NAME")) else { return self.file.to_owned() };
        let is_folder = self.file.rsplit(['/', '\\']).next() == Some("mod.rs");
        format!("hdl/src{}{}.rs", inner.replace("::", "/"), if is_folder { "/mod" } else { "" })
    }

    /// The doc comment of the field that RustHDL calls `name`. A vector's goes with its first member.
    pub fn field_doc(&self, name: &str) -> &'static str {
        let name = name.strip_suffix("$0").unwrap_or(name);
        self.fields.iter().find(|(field, _)| *field == name).map_or("", |(_, doc)| doc)
    }
}

/// A field of a block.
#[diagnostic::on_unimplemented(
    note = "derive `Settle` for a block, or `relight_derive::Traced` if it has no need of that"
)]
pub(crate) trait Traced {
    /// Adds the origin of each block in it, itself first, in the order in which RustHDL's probe visits them.
    fn trace(&self, _origins: &mut Vec<&'static Origin>) {}
}

impl<D: Direction, T: Synth> Traced for Signal<D, T> {}

impl<T: Synth> Traced for Constant<T> {}

impl<F: Traced> Traced for Vec<F> {
    fn trace(&self, origins: &mut Vec<&'static Origin>) {
        self.iter().for_each(|field| field.trace(origins));
    }
}

impl<T: Synth> Traced for DFF<T> {
    fn trace(&self, origins: &mut Vec<&'static Origin>) {
        origins.push(&Origin {
            name: "DFF",
            doc: "A register with no reset.",
            fields: &[],
            module: "rust_hdl_widgets::dff",
            file: "src/dff.rs of the crate rust-hdl-widgets",
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_s_path_is_the_same_wherever_it_was_compiled() {
        let source = |module, file| Origin { name: "", doc: "", fields: &[], module, file }.source();
        for file in ["hdl/src/command/t/mod.rs", r"hdl\src\command\t\mod.rs", r"C:\Users\me\git\src\command/t\mod.rs"] {
            assert_eq!(source("relight_hdl::command::t", file), "hdl/src/command/t/mod.rs");
        }
        assert_eq!(source("relight_hdl::glass::demod", "/home/me/src/glass/demod.rs"), "hdl/src/glass/demod.rs");
    }
}
