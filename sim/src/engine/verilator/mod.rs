mod compile;

use std::collections::HashMap;
use std::ffi::c_void;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use libloading::Library;
use relight_hdl::{Design, Pins};
use relight_support::{Error, Result};

use self::compile::Job;
use super::Engine;

/// The functions of `shim.cpp`.
#[derive(Clone, Copy)]
struct Shim {
    new: unsafe extern "C" fn() -> *mut c_void,
    delete: unsafe extern "C" fn(*mut c_void),
    drive: unsafe extern "C" fn(*mut c_void, u64) -> u64,
    run: unsafe extern "C" fn(*mut c_void, u64, u64, *mut u64) -> u64,
}

impl Shim {
    /// A library is never unloaded, because Verilator's runtime leaves thread-local destructors behind.
    fn load(path: &Path) -> Result<Self> {
        static LOADED: LazyLock<Mutex<HashMap<PathBuf, Shim>>> = LazyLock::new(Mutex::default);
        let mut loaded = LOADED.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(&shim) = loaded.get(path) {
            return Ok(shim);
        }
        // SAFETY: the library was compiled from `shim.cpp`, whose functions have the types of these fields.
        let open = || unsafe {
            let library = Box::leak(Box::new(Library::new(path)?));
            Ok(Self {
                new: *library.get(b"relight_new")?,
                delete: *library.get(b"relight_delete")?,
                drive: *library.get(b"relight_drive")?,
                run: *library.get(b"relight_run")?,
            })
        };
        let shim = open().map_err(|error: libloading::Error| {
            Error::failed(format!("cannot load {}: {error}; delete it to compile it again", path.display()))
        })?;
        loaded.insert(path.to_owned(), shim);
        Ok(shim)
    }
}

pub struct Verilator {
    shim: Shim,
    model: *mut c_void,
}

// SAFETY: the model has its own context and no threads, and only its owner reaches it.
unsafe impl Send for Verilator {}

impl Verilator {
    /// Compiles the design, unless the cache has it.
    pub fn new(design: &Design) -> Result<Self> {
        Self::start(Job::new(design)?)
    }

    pub(crate) fn of_verilog(design: &Design, verilog: String) -> Result<Self> {
        Self::start(Job::of_verilog(design, verilog)?)
    }

    fn start(job: Job) -> Result<Self> {
        let shim = Shim::load(&job.library()?)?;
        // SAFETY: `new` takes nothing, and gives a model that lives until `delete`.
        Ok(Self { shim, model: unsafe { (shim.new)() } })
    }

    /// Fails if the tools are missing or too old.
    pub fn is_cached(design: &Design) -> Result<bool> {
        Ok(Job::new(design)?.is_done())
    }
}

// SAFETY, for each call below: `model` came from this shim's `new`, and has not been deleted.
impl Engine for Verilator {
    fn drive(&mut self, inputs: Pins) -> Pins {
        Pins(unsafe { (self.shim.drive)(self.model, inputs.0) })
    }

    fn run(&mut self, cycles: u64, watch: u64) -> (u64, Pins) {
        let mut outputs = 0;
        let done = unsafe { (self.shim.run)(self.model, cycles, watch, &mut outputs) };
        (done, Pins(outputs))
    }

    fn restart(&mut self) {
        *self = Self { shim: self.shim, model: unsafe { (self.shim.new)() } };
    }
}

impl Drop for Verilator {
    fn drop(&mut self) {
        unsafe { (self.shim.delete)(self.model) }
    }
}
