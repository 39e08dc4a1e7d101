//! A page as sequential-storage reads it. That crate defines the layout of items.

use std::task::{Context, Poll, Waker};

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};
use sequential_storage::cache::Cache;
use sequential_storage::queue::{QueueConfig, QueueStorage};

struct Page<'a>(&'a [u8]);

impl ErrorType for Page<'_> {
    type Error = NorFlashErrorKind;
}

impl ReadNorFlash for Page<'_> {
    const READ_SIZE: usize = 4;

    async fn read(&mut self, at: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.0[at as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.0.len()
    }
}

impl NorFlash for Page<'_> {
    const WRITE_SIZE: usize = 4;
    const ERASE_SIZE: usize = 1024;

    async fn erase(&mut self, _: u32, _: u32) -> Result<(), Self::Error> {
        Err(NorFlashErrorKind::Other)
    }

    async fn write(&mut self, _: u32, _: &[u8]) -> Result<(), Self::Error> {
        Err(NorFlashErrorKind::Other)
    }
}

/// Every copy of every item in a page of 1 KiB.
pub(crate) fn items(page: &[u8]) -> Vec<Vec<u8>> {
    let read = async {
        let config = QueueConfig::try_new(0..1024).unwrap();
        let mut queue = QueueStorage::new(Page(page), config, Cache::new_uncached());
        let (mut items, mut found, mut buffer) =
            (queue.iter().await.unwrap(), Vec::new(), [0; 128]);
        while let Some(item) = items.next(&mut buffer).await.unwrap() {
            found.push(item.to_vec());
        }
        found
    };
    match std::pin::pin!(read).poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(items) => items,
        Poll::Pending => panic!("nothing here waits"),
    }
}
