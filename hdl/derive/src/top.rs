use proc_macro::TokenStream;
use quote::{ToTokens, quote};
use syn::{Field, ItemStruct};

#[derive(PartialEq)]
enum Role {
    Input,
    Output,
    /// It starts at its default.
    Plain,
    Part,
}

fn role(field: &Field) -> Role {
    let kind: String = field.ty.to_token_stream().to_string().split_whitespace().collect();
    match kind {
        _ if kind == "Signal<In,Clock>" || kind.starts_with("Signal<Local,") || kind.starts_with("DFF<") => Role::Plain,
        _ if kind.starts_with("Signal<In,") => Role::Input,
        _ if kind.starts_with("Signal<Out,") => Role::Output,
        _ => Role::Part,
    }
}

pub fn expand(block: &ItemStruct) -> TokenStream {
    let fields = || block.fields.iter().filter(|field| field.ident.as_ref().is_some_and(|name| name != "_ports"));
    let with_role = |wanted: Role| fields().filter(move |field| role(field) == wanted);
    let names = |wanted| with_role(wanted).map(|field| &field.ident).collect::<Vec<_>>();
    let [inputs, outputs, plain, parts] = [Role::Input, Role::Output, Role::Plain, Role::Part].map(names);
    let ports =
        |names: &[_]| names.iter().map(|name| quote!(const { Port::named(stringify!(#name)) })).collect::<Vec<_>>();
    let (input_ports, output_ports) = (ports(&inputs), ports(&outputs));
    let part_types = with_role(Role::Part).map(|field| &field.ty);
    let name = &block.ident;
    quote! {
        struct Parts {
            #(#parts: #part_types,)*
        }

        const _: () = {
            use crate::port::{Gateware, Level, Pins, Port, TopPorts};

            impl #name {
                fn assemble(design: &crate::Design, parts: Parts) -> Self {
                    Self {
                        #(#inputs: Default::default(),)*
                        #(#outputs: Default::default(),)*
                        #(#plain: Default::default(),)*
                        #(#parts: parts.#parts,)*
                        _ports: TopPorts::new(design, &[#(#input_ports,)* #(#output_ports,)*]),
                    }
                }
            }

            impl Gateware for #name {
                fn ports(&self) -> &'static [Port] {
                    self._ports.list
                }

                fn origins(&self) -> Vec<&'static crate::verilog::Origin> {
                    let mut origins = Vec::new();
                    crate::verilog::Traced::trace(self, &mut origins);
                    origins
                }

                fn drive_clock(&mut self, high: bool) {
                    self.clock.next = high.into();
                }

                fn drive(&mut self, inputs: Pins) {
                    let inputs = self._ports.only(inputs);
                    #(self.#inputs.next = Level::from_word(inputs.get(#input_ports));)*
                }

                fn sample(&self) -> Pins {
                    self._ports.only(Pins(0 #(| self.#outputs.val().word() << #output_ports.lsb)*))
                }

                fn pulse(&mut self) {
                    for high in [true, false] {
                        self.drive_clock(high);
                        self.step(crate::settle::Action::Follow);
                    }
                }
            }
        };
    }
    .into()
}
