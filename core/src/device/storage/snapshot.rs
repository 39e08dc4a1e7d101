//! A snapshot of any length as a run of records, through a buffer of one record.

use core::ops::ControlFlow;

use embedded_storage::nor_flash::NorFlash;
use heapless::Vec;
use serde::{Serialize, de::DeserializeOwned};

use super::codec;
use super::error::Error;
use super::found::Found;
use super::record::{Body, CHUNK, Place, Tail};
use super::region::Region;

pub(super) struct Writer<'a, S> {
    region: &'a Region<S>,
    tail: Tail,
    chunk: Vec<u8, CHUNK>,
}

impl<'a, S: NorFlash> Writer<'a, S> {
    pub(super) fn new(region: &'a Region<S>, tail: Tail) -> Self {
        Self {
            region,
            tail,
            chunk: Vec::new(),
        }
    }

    pub(super) fn write(&mut self, value: &impl Serialize) -> Result<(), Error> {
        let mut result = Ok(());
        codec::encode(value, &mut |byte| {
            result = result.and_then(|()| self.put(byte))
        })
        .ok_or(Error::UNRELIABLE)?;
        result
    }

    /// Makes the snapshot count.
    pub(super) fn commit(mut self) -> Result<Tail, Error> {
        self.flush()?;
        self.tail.append(self.region, Body::Commit)?;
        Ok(self.tail)
    }

    fn put(&mut self, byte: u8) -> Result<(), Error> {
        if self.chunk.is_full() {
            self.flush()?;
        }
        self.chunk.push(byte).map_err(|_| Error::TooSmall)
    }

    fn flush(&mut self) -> Result<(), Error> {
        self.tail.append(self.region, Body::Chunk(&self.chunk))?;
        self.chunk.clear();
        Ok(())
    }
}

pub(crate) struct Reader<'a, S> {
    region: &'a Region<S>,
    tail: Tail,
    next: Place,
    /// What is left of the current chunk, last byte first.
    chunk: Vec<u8, CHUNK>,
    /// Why the bytes ended early, if the flash is to blame.
    failure: Option<Error>,
}

impl<'a, S: NorFlash> Reader<'a, S> {
    pub(super) fn new(region: &'a Region<S>, tail: Tail) -> Self {
        Self {
            region,
            tail,
            next: Place::default(),
            chunk: Vec::new(),
            failure: None,
        }
    }

    pub(super) fn read<T: DeserializeOwned>(&mut self) -> Result<T, Error> {
        codec::decode(self).map_err(|_| self.cause())
    }

    /// Takes less stack for a large value.
    #[inline(never)]
    pub(crate) fn read_to<T: DeserializeOwned>(
        &mut self,
        keep: impl FnOnce(T),
    ) -> Result<(), Error> {
        codec::decode(self).map(keep).map_err(|_| self.cause())
    }

    /// Bytes with good checksums that do not decode were written by some other firmware.
    fn cause(&self) -> Error {
        self.failure.unwrap_or(Error::Locked(Found::Incompatible))
    }
}

impl<S: NorFlash> Iterator for Reader<'_, S> {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        if self.chunk.is_empty() && self.failure.is_none() {
            let read = self.tail.read(self.region, &mut self.next, &mut |body| {
                if let Body::Chunk(bytes) = body {
                    self.chunk = Vec::from_slice(bytes).unwrap_or_default();
                    self.chunk.reverse();
                }
                ControlFlow::Break(())
            });
            self.failure = read.err();
        }
        self.chunk.pop()
    }
}
