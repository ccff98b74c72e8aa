//! What a block's source says of it, kept for the comments of the generated Verilog.

use proc_macro::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, ItemStruct};

/// Implements `Traced`. Input that is no struct gives nothing: `LogicBlock` reports it.
pub fn expand(input: TokenStream) -> Option<impl ToTokens> {
    let ItemStruct { ident: block, generics, fields, attrs, .. } = syn::parse(input).ok()?;
    let (parameters, arguments, bounds) = generics.split_for_impl();
    let fields = fields.iter().filter_map(|field| Some((field.ident.as_ref()?, doc(&field.attrs))));
    let (names, docs): (Vec<_>, Vec<_>) = fields.filter(|(name, _)| !name.to_string().starts_with('_')).unzip();
    let doc = doc(&attrs);
    Some(quote! {
        impl #parameters crate::verilog::Traced for #block #arguments #bounds {
            fn trace(&self, origins: &mut Vec<&'static crate::verilog::Origin>) {
                origins.push(&crate::verilog::Origin {
                    name: stringify!(#block),
                    doc: #doc,
                    fields: &[#((stringify!(#names), #docs)),*],
                    module: module_path!(),
                    file: file!(),
                });
                #(crate::verilog::Traced::trace(&self.#names, origins);)*
            }
        }
    })
}

/// An expression for the text of the doc comments.
fn doc(attributes: &[Attribute]) -> impl ToTokens {
    let docs = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let lines = docs.filter_map(|attribute| Some(&attribute.meta.require_name_value().ok()?.value));
    quote!(concat!(#(#lines, "\n"),*))
}
