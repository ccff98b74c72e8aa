//! Files that are slow to make, kept under the hash of what went into them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use sha2::{Digest, Sha256};

use crate::{Error, Result, shown};

/// The folder `name` under `$RELIGHT_CACHE`, or under `relight` in the user's cache folder. It is made if missing.
pub fn cache_folder(name: &str) -> Result<PathBuf> {
    let mend = "set RELIGHT_CACHE to a folder that you can write";
    let chosen = std::env::var_os("RELIGHT_CACHE").filter(|path| !path.is_empty()).map(PathBuf::from);
    let root = chosen.or_else(|| Some(dirs::cache_dir()?.join("relight")));
    let folder = root.ok_or_else(|| Error::failed(format!("there is no cache folder; {mend}")))?.join(name);
    fs::create_dir_all(&folder)
        .and_then(|()| std::path::absolute(&folder))
        .map_err(|error| Error::failed(format!("cannot use {}: {error}; {mend}", shown(&folder))))
}

/// Waits for sole use of the cache entry at `path`, among threads and processes, until the result is dropped.
pub fn lock(path: &Path) -> Result<File> {
    // Windows may refuse to truncate a file that another process has locked.
    File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(beside(path, ".lock"))
        .and_then(|file| file.lock().map(|()| file))
        .map_err(|error| Error::failed(format!("cannot lock {}: {error}", shown(path))))
}

/// Whether the entry at `path` is there, and is as [`store`] left it. If so it is marked as used now, so that old
/// entries can be told by their checksum files' dates.
pub fn is_stored(path: &Path) -> bool {
    let checksum = beside(path, ".sha256");
    let is_whole = fs::read_to_string(&checksum).is_ok_and(|sum| fs::read(path).is_ok_and(|all| sha256(all) == sum));
    if is_whole {
        // A cache that cannot be written can still be used.
        let _ = File::options().write(true).open(checksum).and_then(|file| file.set_modified(SystemTime::now()));
    }
    is_whole
}

/// Moves `product`, which is on the same file system, to the entry at `path`. Hold its [`lock`].
pub fn store(product: &Path, path: &Path) -> Result<()> {
    fs::read(product)
        .and_then(|bytes| fs::write(beside(path, ".sha256"), sha256(bytes)))
        .and_then(|()| fs::rename(product, path))
        .map_err(|error| Error::failed(format!("cannot write {}: {error}", shown(path))))
}

/// SHA-256 in lower-case hex.
pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn beside(path: &Path, ending: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(ending);
    name.into()
}
