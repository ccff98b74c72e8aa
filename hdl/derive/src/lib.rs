//! Derives for the blocks of `relight-hdl` alone. Its `settle` and `port` modules have the traits and the reasons.

mod origin;
mod top;

use proc_macro::TokenStream;
use quote::quote;
use syn::{ItemStruct, parse_macro_input};

/// Visits the fields that `#[derive(LogicBlock)]` does: all but those whose name starts with `_`.
#[proc_macro_derive(Settle)]
pub fn derive_settle(input: TokenStream) -> TokenStream {
    let origin = origin::expand(input.clone());
    let ItemStruct { ident: block, generics, fields, .. } = parse_macro_input!(input);
    let (parameters, arguments, _) = generics.split_for_impl();
    let fields = fields.iter().filter_map(|field| field.ident.as_ref());
    let fields = fields.filter(|name| !name.to_string().starts_with('_'));
    let has_clock = fields.clone().any(|name| name == "clock");
    let is_stirred = if has_clock { quote!(Some(&mut self.clock.changed)) } else { quote!(None) };
    quote! {
        #origin
        impl #parameters crate::settle::Settle for #block #arguments where Self: 'static {
            #[inline(always)]
            fn each_field(&mut self, action: crate::settle::Action) -> crate::settle::News {
                #(crate::settle::Field::act(&mut self.#fields, action))|*
            }

            #[inline(always)]
            fn is_stirred(&mut self) -> Option<&mut bool> {
                #is_stirred
            }
        }
    }
    .into()
}

/// Makes a block the top of a design. Each public signal but `clock` is the port, or the bundle of ports, of its name.
///
/// It implements `Gateware`, and declares `Parts`: the fields that are neither signals nor registers. The block needs
/// a field `_ports: TopPorts`, and is built by `Self::assemble(design, parts)`.
#[proc_macro_derive(Top)]
pub fn derive_top(input: TokenStream) -> TokenStream {
    top::expand(&parse_macro_input!(input))
}

/// Records a block's name, comments and file for the generated Verilog. `Settle` does this too.
#[proc_macro_derive(Traced)]
pub fn derive_traced(input: TokenStream) -> TokenStream {
    let origin = origin::expand(input);
    quote!(#origin).into()
}
