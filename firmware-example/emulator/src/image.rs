//! The file that keeps the storage pages between runs: their bytes, and nothing else.

use std::fs::{File, TryLockError};
use std::io::Read;
use std::os::unix::fs::FileExt;
use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::BadInput;

pub struct Image {
    file: File,
    contents: Vec<u8>,
}

impl Image {
    /// A file that is missing or empty stands for a new chip.
    pub fn open(path: &Path, size: u64) -> Result<Self> {
        let bad = |problem: String| BadInput(format!("{}: {problem}", path.display()));
        let mut file = (File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false))
        .open(path)
        .map_err(|error| bad(format!("cannot be opened: {error}; check the path")))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            bail!(bad(
                "another run is using it; give each run an image of its own".into()
            ));
        }
        let found = file.metadata()?.len();
        if found != 0 && found != size {
            bail!(bad(format!(
                "it has {found} bytes and a flash image has {size}; name a new file"
            )));
        }
        let mut contents = Vec::new();
        (&mut file).take(size).read_to_end(&mut contents)?;
        Ok(Self { file, contents })
    }

    pub fn contents(&self) -> Option<&[u8]> {
        (!self.contents.is_empty()).then_some(&self.contents)
    }

    pub fn save(&mut self, contents: Vec<u8>) -> Result<()> {
        if contents != self.contents {
            self.file
                .write_all_at(&contents, 0)
                .context("cannot save the flash image")?;
            self.contents = contents;
        }
        Ok(())
    }
}
