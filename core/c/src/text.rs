//! A status in words. No other module names any text, so it is linked only if it is asked for.

use core::ffi::c_char;
use core::fmt::{self, Write};

use crate::pointer;
use crate::status::*;

/// The size of a buffer that holds any text of wearout_status_text whole.
pub const WEAROUT_TEXT_SIZE: usize = 256;

/// Writes what `status` means into `buffer`, in English and in ASCII. The text of a bad setting
/// names its key in a configuration file, as in "costs.repair is negative; give ...".
///
/// The text is cut to fit `size`, and ends with a zero byte. The result is `buffer`, or "" if
/// `buffer` is null or `size` is 0, so it can always be printed. The wording may change.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wearout_status_text(
    status: wearout_status,
    buffer: *mut c_char,
    size: usize,
) -> *const c_char {
    // SAFETY: by the header's rules, `buffer` has room for `size` bytes.
    let bytes = unsafe { pointer::bytes_mut(buffer.cast(), size) };
    let Ok(rest @ [_, ..]) = bytes else {
        return c"".as_ptr();
    };
    let mut text = Text { rest };
    // Writing to a `Text` cannot fail.
    let _ = match core_error(status) {
        Some(error) => write!(text, "{error}"),
        None => text.write_str(own_text(status)),
    };
    if let Some(end) = text.rest.first_mut() {
        *end = 0;
    }
    buffer
}

fn own_text(status: wearout_status) -> &'static str {
    match status {
        WEAROUT_OK => "no error",
        WEAROUT_ERROR_NULL => "a pointer is null",
        WEAROUT_ERROR_MISALIGNED => "a pointer is not aligned for its type",
        WEAROUT_ERROR_UNINITIALISED => "the state or the config is not initialised, or is a copy",
        WEAROUT_ERROR_BUSY => "another call on this state has not returned yet",
        WEAROUT_ERROR_SIZE => "a size is wrong; give the sizeof of the struct",
        WEAROUT_ERROR_UNKNOWN_FIELD => "a struct sets a field that needs a later library",
        WEAROUT_ERROR_UNKNOWN_EVENT => "the event is not one of the WEAROUT_EVENT_ constants",
        WEAROUT_ERROR_OTHER => "an error that has no code of its own",
        WEAROUT_ERROR_NO_STORAGE => "this needs a state from wearout_init_with_storage",
        WEAROUT_ERROR_HAS_STORAGE => "this needs a state without storage, from wearout_init",
        WEAROUT_ERROR_READ => "the storage could not be read",
        WEAROUT_ERROR_NOT_STORED => "the change is made but not stored; call wearout_checkpoint",
        _ => "this is not a status of this library",
    }
}

/// The unwritten part of a buffer. Its last byte is kept for the terminator.
struct Text<'a> {
    rest: &'a mut [u8],
}

impl Write for Text<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if self.rest.len() > 1
                && let Some(place) = self.rest.split_off_first_mut()
            {
                *place = byte;
            }
        }
        Ok(())
    }
}
