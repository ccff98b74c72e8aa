//! Which file a name means.

use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The same for every name of one regular file. A device or a pipe has none, since writing to it replaces nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Identity {
    /// Its device and inode.
    Numbers(u64, u64),
    /// For a file that is yet to be made, or a system without those.
    Place(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(metadata) if !metadata.is_file() => None,
            Ok(metadata) => Self::numbers(&metadata).or_else(|| path.canonicalize().ok().map(Self::Place)),
            Err(_) => {
                let path = through_links(path).ok()?;
                // Names that differ only in case would be one file on Windows.
                let name =
                    if cfg!(windows) { path.file_name()?.to_ascii_lowercase() } else { path.file_name()?.into() };
                Some(Self::Place(folder_of(&path).canonicalize().ok()?.join(name)))
            }
        }
    }

    fn numbers(metadata: &Metadata) -> Option<Self> {
        #[cfg(unix)]
        let numbers = {
            use std::os::unix::fs::MetadataExt;
            Some((metadata.dev(), metadata.ino()))
        };
        #[cfg(not(unix))]
        let numbers = None;
        numbers.filter(|_| metadata.is_file()).map(|(device, inode)| Self::Numbers(device, inode))
    }
}

/// Whether two names mean one regular file, which need not exist yet.
pub fn is_same(first: &Path, second: &Path) -> bool {
    Identity::of(first).is_some_and(|first| Some(first) == Identity::of(second))
}

#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}

impl Stream {
    /// The file that it is redirected to.
    #[cfg(unix)]
    pub fn file(self) -> Option<Identity> {
        use std::os::fd::AsFd;
        let descriptor = match self {
            Self::Input => io::stdin().as_fd().try_clone_to_owned(),
            Self::Output => io::stdout().as_fd().try_clone_to_owned(),
            Self::Error => io::stderr().as_fd().try_clone_to_owned(),
        };
        Identity::numbers(&fs::File::from(descriptor.ok()?).metadata().ok()?)
    }

    /// Windows' shells hold such a file open, so that it cannot be replaced.
    #[cfg(not(unix))]
    pub fn file(self) -> Option<Identity> {
        None
    }
}

/// The name at the end of any symbolic links, whether or not a file has it.
pub fn through_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = folder_of(&path).join(target);
    }
    Err(io::Error::other("its symbolic links make a loop"))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
