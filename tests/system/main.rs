//! The product as a whole, for every module: engines, tube model, profiles, fonts, Verilog and the command line.

#[path = "../common/mod.rs"]
mod common;
#[path = "../model/traffic.rs"]
mod traffic;
#[path = "../common/wirings.rs"]
mod wirings;

mod bad_input;
mod command_line;
mod console;
mod engines;
mod firmware;
mod firmware_example;
mod flash;
mod folder;
mod font_command;
mod fonts;
mod glass_rules;
mod manual;
mod module_files;
mod outputs;
mod profiles;
mod upsets;
mod verilog;
mod waves;
