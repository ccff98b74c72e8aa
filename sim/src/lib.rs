//! Simulates relight at its pins. Hosts drive the inputs; a model of the driver chain and tube rebuilds the picture
//! from the outputs, and checks the glass rules all the while.
//!
//! ```
//! use relight_hdl::{Design, HostPort, Module};
//! use relight_sim::{Bench, EngineKind, Script, Session};
//!
//! let design = Design::builder(Module::find("cu205")?).build()?;
//! let mut session = Session::new(Bench::new(&design, EngineKind::Native)?, HostPort::Parallel)?;
//! session.run(&Script::from_text(&design, "Hello")?)?;
//! assert_eq!(session.finish()?.picture.trimmed_text(), ["Hello"]);
//! # Ok::<(), relight_support::Error>(())
//! ```

mod bench;
mod clock;
pub mod console;
pub mod engine;
pub mod film;
pub mod flash;
pub mod hal;
pub mod host;
mod pace;
pub mod picture;
pub mod probe;
mod recorder;
mod report;
pub mod script;
mod session;
mod text;
pub mod tube;

pub use bench::{Bench, TIME_LIMIT};
pub use engine::EngineKind;
pub use picture::{Cell, Picture};
pub use report::Report;
pub use script::Script;
pub use session::Session;
