//! Verilog to a shared library, cached by the hash of everything that goes into it.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use relight_hdl::{Design, Port};
use relight_support::{Error, Result, files};

const OLDEST_VERSION: (u32, u32) = (5, 6);
const SHIM: &str = include_str!("shim.cpp");
const HARNESS: &str = include_str!("harness.v");
/// RustHDL writes one `always` for a whole block. Left whole, two blocks that talk both ways look like a loop, and are
/// run several times a cycle. Splitting is sound only for code that keeps the rules in `hdl/src/engine_rules.rs`.
const SPLIT_BLOCKS: &str = "`verilator_config\nisolate_assignments -module \"*\" -var \"*\"\n";
const VERILATOR_FLAGS: &[&str] =
    &["--cc", "--top-module", "harness", "--Mdir", ".", "-O3", "--x-assign", "0", "--x-initial", "0", "-Wno-fatal"];
/// Vectorised, the model reads its one-byte triggers as one word straight after writing them, which stalls the processor.
const COMPILER_FLAGS: &[&str] =
    &["-std=gnu++17", "-fPIC", "-fvisibility=hidden", "-fno-tree-vectorize", "-pthread", "-w"];

struct Tools {
    compiler: OsString,
    /// Both tools' versions and flags.
    identity: String,
}

impl Tools {
    fn get() -> Result<&'static Self> {
        static TOOLS: LazyLock<Result<Tools>> = LazyLock::new(Tools::find);
        TOOLS.as_ref().map_err(Error::clone)
    }

    fn find() -> Result<Self> {
        let mend =
            "install Verilator 5.006 or later and g++ (Debian: apt install verilator g++), or use --engine native";
        let ask = |command: &mut Command| run(command).map_err(|error| Error::failed(format!("{error}; {mend}")));
        let version = ask(Command::new("verilator").arg("--version"))?;
        let numbers = version.split_whitespace().nth(1).and_then(|number| number.split_once('.'));
        let numbers = numbers.and_then(|(major, minor)| Some((major.parse().ok()?, minor.parse().ok()?)));
        if numbers.is_none_or(|numbers| numbers < OLDEST_VERSION) {
            return Err(Error::failed(format!("{version} is too old; {mend}")));
        }
        let compiler = std::env::var_os("CXX").unwrap_or_else(|| "c++".into());
        let compiler_version = ask(Command::new(&compiler).arg("--version"))?;
        let machine = std::env::consts::ARCH;
        let identity = format!("{version} {VERILATOR_FLAGS:?} {compiler_version} {COMPILER_FLAGS:?} {machine}");
        Ok(Self { compiler, identity })
    }

    fn compile(&self, folder: &Path, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<String> {
        // Not asked until now, since Verilator is slow to answer and most runs find their design in the cache.
        let include =
            PathBuf::from(run(Command::new("verilator").args(["--getenv", "VERILATOR_ROOT"]))?).join("include");
        let mut command = Command::new(&self.compiler);
        command.current_dir(folder).args(COMPILER_FLAGS).arg("-I").arg(&include).arg("-I").arg(include.join("vltstd"));
        run(command.args(arguments))
    }

    /// Verilator's own runtime, which takes longer to compile than a design and serves them all.
    fn runtime(&self, cache: &Path) -> Result<PathBuf> {
        let object = cache.join(format!("runtime-{}.o", &files::sha256(&self.identity)[..32]));
        make_once(&object, |folder| {
            write(folder, "runtime.cpp", "#include \"verilated.cpp\"\n#include \"verilated_threads.cpp\"\n")?;
            self.compile(folder, ["-O1", "-c", "runtime.cpp", "-o", "product"])
        })?;
        Ok(object)
    }
}

pub struct Job {
    tools: &'static Tools,
    verilog: String,
    harness: String,
    configuration: &'static str,
    cache: PathBuf,
    library: PathBuf,
}

impl Job {
    pub fn new(design: &Design) -> Result<Self> {
        Self::configured(design, design.verilog(), SPLIT_BLOCKS)
    }

    pub fn of_verilog(design: &Design, verilog: String) -> Result<Self> {
        Self::configured(design, verilog, "")
    }

    fn configured(design: &Design, verilog: String, configuration: &'static str) -> Result<Self> {
        let tools = Tools::get()?;
        let harness = harness(design.ports());
        // The header names settings, but designs with the same logic can share a library.
        let logic = verilog.split_once("\n\n").map_or(&*verilog, |(_, logic)| logic);
        let hash = files::sha256([&tools.identity, SHIM, configuration, &harness, logic].join("\0"));
        let cache = files::cache_folder("verilator")?;
        let library = cache.join(format!("{}-{}.so", design.module().short_name, &hash[..32]));
        Ok(Self { tools, verilog, harness, configuration, cache, library })
    }

    pub fn is_done(&self) -> bool {
        files::is_stored(&self.library)
    }

    pub fn library(self) -> Result<PathBuf> {
        make_once(&self.library, |folder| {
            let runtime = self.tools.runtime(&self.cache)?;
            write(folder, "relight.v", &self.verilog)?;
            write(folder, "harness.v", &self.harness)?;
            write(folder, "configuration.vlt", self.configuration)?;
            let sources = ["configuration.vlt", "relight.v", "harness.v"];
            run(Command::new("verilator").current_dir(folder).args(VERILATOR_FLAGS).args(sources))?;

            // Two units, so that the headers are read twice only. The slow one fills the memories, and would take
            // longer to optimise than all the rest.
            let (mut fast, mut slow) = (SHIM.to_owned(), String::new());
            for entry in fs::read_dir(folder).map_err(|error| Error::failed(error.to_string()))?.flatten() {
                let name = entry.file_name().to_string_lossy().into_owned();
                if name.ends_with(".cpp") {
                    let unit = if name.ends_with("__Slow.cpp") { &mut slow } else { &mut fast };
                    *unit += &format!("#include \"{name}\"\n");
                }
            }
            write(folder, "fast.cpp", &fast)?;
            write(folder, "slow.cpp", &slow)?;
            self.tools.compile(folder, ["-O0", "-c", "slow.cpp"])?;
            let link = ["-O2", "-shared", "fast.cpp", "slow.o", "-o", "product"].map(OsStr::new);
            self.tools.compile(folder, link.into_iter().chain([runtime.as_os_str()]))
        })?;
        Ok(self.library)
    }
}

/// Unless `path` is whole, has `make` write the file `product` in a scratch folder, and moves that to `path`.
fn make_once(path: &Path, make: impl FnOnce(&Path) -> Result<String>) -> Result<()> {
    if files::is_stored(path) {
        return Ok(());
    }
    let _lock = files::lock(path)?;
    if !files::is_stored(path) {
        let fail = |error| Error::failed(format!("cannot write {}: {error}", path.display()));
        let folder = tempfile::tempdir_in(path.parent().expect("it is in the cache")).map_err(fail)?;
        make(folder.path())?;
        files::store(&folder.path().join("product"), path)?;
    }
    Ok(())
}

fn harness(ports: &[Port]) -> String {
    let connection = |&port @ Port { name, lsb, width }: &Port| {
        format!(", .{name}({}[{lsb}+:{width}])", if port.is_input() { "inputs" } else { "outputs" })
    };
    HARNESS.replace("/* ports */", &ports.iter().map(connection).collect::<String>())
}

fn write(folder: &Path, name: &str, text: &str) -> Result<()> {
    files::write(&folder.join(name), text)
}

/// The command's output, or its first complaints.
fn run(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| Error::failed(format!("cannot run {name}: {error}")))?;
    if !output.status.success() {
        let complaints: Vec<_> = String::from_utf8_lossy(&output.stderr).lines().take(20).map(String::from).collect();
        return Err(Error::failed(format!("{name} failed:\n{}", complaints.join("\n"))));
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_library_is_made_once_and_again_if_it_is_cut_short_or_damaged() {
        let cache = tempfile::tempdir().unwrap();
        let library = cache.path().join("design.so");
        let is_made = || {
            let mut is_made = false;
            let make =
                |folder: &Path| write(folder, "product", "whole").map(|()| is_made = true).map(|()| String::new());
            make_once(&library, make).unwrap();
            assert_eq!(fs::read_to_string(&library).unwrap(), "whole");
            is_made
        };
        assert_eq!([is_made(), is_made()], [true, false]);
        for damaged in ["who", "", "whale"] {
            fs::write(&library, damaged).unwrap();
            assert!(is_made());
        }
    }
}
