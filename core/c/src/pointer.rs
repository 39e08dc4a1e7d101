//! Plain data behind C's pointers: buffers, and structs that carry their size.

use core::mem::MaybeUninit;
use core::slice;

use crate::status::*;

/// No struct will grow past this, so a greater size was never set.
const LARGEST_STRUCT: usize = 256;

/// A struct that later versions may add fields to.
///
/// # Safety
///
/// It is `repr(C)`, begins with its size as a `u32`, has no padding, and is valid with any bytes.
pub(crate) unsafe trait Growable: Copy {
    /// The end of the fields that a caller must have. The others may be missing. Compiled callers
    /// rely on it, so it is a number, which stays when the struct grows.
    const LEAST_SIZE: usize;
}

/// Refuses a pointer that is null or misaligned.
pub(crate) fn check<T>(pointer: *const T) -> Outcome {
    check_address(pointer.addr(), align_of::<T>())
}

#[inline(never)]
fn check_address(address: usize, alignment: usize) -> Outcome {
    match address {
        0 => refuse(WEAROUT_ERROR_NULL),
        _ if address & alignment.wrapping_sub(1) != 0 => refuse(WEAROUT_ERROR_MISALIGNED),
        _ => Ok(()),
    }
}

fn check_buffer(start: *const u8, size: usize) -> Outcome {
    check(start)?;
    // This catches a negative length that C has converted.
    isize::try_from(size).map_or(refuse(WEAROUT_ERROR_SIZE), |_| Ok(()))
}

/// # Safety
///
/// `start` is null, or has `size` bytes that nothing changes during `'a`.
pub(crate) unsafe fn bytes<'a>(start: *const u8, size: usize) -> Outcome<&'a [u8]> {
    check_buffer(start, size)?;
    // SAFETY: it is not null and not too long, and the caller promises the rest.
    Ok(unsafe { slice::from_raw_parts(start, size) })
}

/// The bytes may be uninitialised, so write each before reading it.
///
/// # Safety
///
/// `start` is null, or has `size` bytes that nothing else uses during `'a`.
pub(crate) unsafe fn bytes_mut<'a>(start: *mut u8, size: usize) -> Outcome<&'a mut [u8]> {
    check_buffer(start, size)?;
    // SAFETY: it is not null and not too long, and the caller promises the rest.
    Ok(unsafe { slice::from_raw_parts_mut(start, size) })
}

/// A place for a number that a call gives back.
///
/// # Safety
///
/// `pointer` is null, misaligned, or has room for a `T` that nothing else uses during `'a`.
pub(crate) unsafe fn place<'a, T>(pointer: *mut T) -> Outcome<&'a mut MaybeUninit<T>> {
    check(pointer)?;
    // SAFETY: it is aligned and not null, and the caller promises the rest.
    Ok(unsafe { &mut *pointer.cast() })
}

/// The size that a struct says it has.
///
/// # Safety
///
/// `start` is null, misaligned, or points to a `u32`.
#[inline(never)]
unsafe fn stated_size(start: *const u32, least: usize) -> Outcome<usize> {
    check(start)?;
    // SAFETY: it is aligned and not null, and the caller promises the rest.
    let size = unsafe { start.read() } as usize;
    if (least..=LARGEST_STRUCT).contains(&size) && size.is_multiple_of(size_of::<u32>()) {
        Ok(size)
    } else {
        refuse(WEAROUT_ERROR_SIZE)
    }
}

/// Copies the caller's struct. Fields that it lacks are 0, and those that `T` lacks must be 0.
///
/// # Safety
///
/// `from` is null, misaligned, or has as many bytes as its first field says.
#[inline(always)]
pub(crate) unsafe fn read<T: Growable>(from: *const T) -> Outcome<T> {
    let mut value = MaybeUninit::<T>::uninit();
    let to = value.as_mut_ptr().cast();
    // SAFETY: `to` has the size that is given, and the caller promises the rest. All of `value`
    // is then written, and a `Growable` is valid with any bytes.
    unsafe {
        read_words(from.cast(), T::LEAST_SIZE, to, size_of::<T>())?;
        Ok(value.assume_init())
    }
}

/// [`read`] for every type, so that the code is there once.
///
/// # Safety
///
/// As for [`read`], and `to` is aligned and has room for `known` bytes.
#[inline(never)]
unsafe fn read_words(from: *const u32, least: usize, to: *mut u32, known: usize) -> Outcome {
    // SAFETY: the caller promises a struct that begins with its size.
    let (given, known) = (unsafe { stated_size(from, least) }? / 4, known / 4);
    for index in 0..given.max(known) {
        // SAFETY: each index is inside the struct that it is used for. Words are copied as
        // `MaybeUninit`, which keeps the provenance of a pointer that they are part of.
        unsafe {
            if index >= given {
                to.add(index).write(0);
            } else if index < known {
                let word = from.add(index).cast::<MaybeUninit<u32>>().read();
                to.add(index).cast::<MaybeUninit<u32>>().write(word);
            } else if from.add(index).read() != 0 {
                return refuse(WEAROUT_ERROR_UNKNOWN_FIELD);
            }
        }
    }
    Ok(())
}

/// The caller's struct for an answer. It is checked before the work, and written only after it.
pub(crate) struct Answer<T> {
    to: *mut T,
    size: usize,
}

impl<T: Growable> Answer<T> {
    /// # Safety
    ///
    /// `to` is null, misaligned, or has as many bytes as its first field says, until the answer
    /// is written.
    pub(crate) unsafe fn new(to: *mut T) -> Outcome<Self> {
        // SAFETY: the caller promises a struct that begins with its size.
        let size = unsafe { stated_size(to.cast(), T::LEAST_SIZE) }?;
        Ok(Self { to, size })
    }

    /// Writes the fields that both sides know, but not the size. It never writes beyond a `T`,
    /// because a size that was left unset can look like that of a later version.
    pub(crate) fn write(self, value: &T) {
        let count = self.size.min(size_of::<T>()) / 4;
        // SAFETY: `new` has checked the caller's struct, which does not overlap `value`. Both have
        // `count` words, and the first of them is the size.
        unsafe {
            let (from, to) = ((&raw const *value).cast::<u32>(), self.to.cast::<u32>());
            to.add(1).copy_from_nonoverlapping(from.add(1), count - 1);
        }
    }
}
