//! Outputs, and the cache folder.

mod nameless;
mod output;

use std::fs::{self, File};
use std::path::{Path, PathBuf};

pub use output::{OutputFile, check_distinct, write};
use sha2::{Digest, Sha256};

use crate::{Error, Result};

pub fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path)
        .map_err(|error| Error::input(format!("cannot make the folder {}: {error}", path.display())))
}

/// The folder `name` under `$RELIGHT_CACHE`, or under `relight` in the user's cache folder. It is made if missing.
pub fn cache_folder(name: &str) -> Result<PathBuf> {
    let mend = "set RELIGHT_CACHE to a folder that you can write";
    let chosen = std::env::var_os("RELIGHT_CACHE").filter(|path| !path.is_empty()).map(PathBuf::from);
    let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("relight")));
    let folder = root.ok_or_else(|| Error::failed(format!("there is no cache folder; {mend}")))?.join(name);
    fs::create_dir_all(&folder)
        .and_then(|()| std::path::absolute(&folder))
        .map_err(|error| Error::failed(format!("cannot use {}: {error}; {mend}", folder.display())))
}

/// Waits for sole use of the cache entry at `path`, among threads and processes, until the result is dropped.
pub fn lock(path: &Path) -> Result<File> {
    let mut name = path.as_os_str().to_owned();
    name.push(".lock");
    File::create(&name)
        .and_then(|file| file.lock().map(|()| file))
        .map_err(|error| Error::failed(format!("cannot lock {}: {error}", path.display())))
}

/// SHA-256 in lower-case hex.
pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
