//! A Rust value in memory that C owns.
//!
//! The value holds pointers to code, so it must never be read from memory that this module did not
//! write. A seal in front of it has a mark for its type and its own address. Zeroed memory, a value
//! of another type and a copy all fail that test, and random bytes pass it once in 2⁶⁴ times.

use core::sync::atomic::{Ordering, compiler_fence};

use crate::pointer;
use crate::status::*;

/// A struct that is only room to C. It holds a [`Sealed`] value.
pub(crate) trait Opaque {
    /// What it holds. It is overwritten without being dropped.
    type Value;
    /// An even number that no other type has.
    const MARK: u32;
    /// Whether calls use it through [`with`], so that it must not be filled while it is busy.
    /// Without that, room is filled whatever it holds, and is not even read.
    const IS_GUARDED: bool;
}

/// Added to the mark while a call uses the value.
const BUSY: u32 = 1;

#[repr(C)]
struct Seal {
    mark: u32,
    address: usize,
}

#[repr(C)]
struct Sealed<T> {
    seal: Seal,
    value: T,
}

/// What `room` may hold. The sizes are checked on every target, when this is compiled.
fn sealed<O: Opaque>(room: *const O) -> *mut Sealed<O::Value> {
    const {
        assert!(size_of::<Sealed<O::Value>>() <= size_of::<O>());
        assert!(align_of::<Sealed<O::Value>>() <= align_of::<O>());
        assert!(align_of::<O>() <= align_of::<u64>());
        assert!(O::MARK & BUSY == 0);
    }
    room.cast_mut().cast()
}

/// Checks that `seal` is at its own address, and has this `mark` and no more.
///
/// # Safety
///
/// `seal` is null, misaligned, or points to an [`Opaque`].
#[inline(never)]
unsafe fn check_idle(seal: *const Seal, mark: u32) -> Outcome {
    pointer::check(seal.cast::<u64>())?;
    // SAFETY: it is aligned, and the caller promises the room. C may never have written it, so the
    // read is volatile: it gives whatever is there, and any bytes are a `Seal`.
    let found = unsafe { seal.read_volatile() };
    match found.mark ^ mark {
        0 if found.address == seal.addr() => Ok(()),
        BUSY if found.address == seal.addr() => refuse(WEAROUT_ERROR_BUSY),
        _ => refuse(WEAROUT_ERROR_UNINITIALISED),
    }
}

/// Marks the value as busy, before any later access to it as an interrupt handler sees them.
///
/// # Safety
///
/// `seal` is aligned, and points to an [`Opaque`].
#[inline(never)]
unsafe fn claim(seal: *mut Seal, mark: u32) {
    // SAFETY: the caller promises the room, and no reference to a seal is ever made. The mark comes
    // last, so that a handler which initialises the room in between cannot leave it idle.
    unsafe {
        (&raw mut (*seal).address).write_volatile(seal.addr());
        (&raw mut (*seal).mark).write_volatile(mark | BUSY);
    }
    compiler_fence(Ordering::SeqCst);
}

/// Ends a [`claim`], after every earlier access to the value. Passing the `outcome` through saves
/// flash in each caller.
///
/// # Safety
///
/// `seal` has been claimed, and a value follows it.
#[inline(never)]
unsafe fn release(seal: *mut Seal, outcome: Outcome) -> Outcome {
    compiler_fence(Ordering::SeqCst);
    // SAFETY: `claim` has written this seal.
    unsafe { (&raw mut (*seal).mark).write_volatile((*seal).mark & !BUSY) };
    outcome
}

/// The value in `room`, to read.
///
/// # Safety
///
/// `room` is null, misaligned, or points to an `O` that nothing changes during `'a`.
pub(crate) unsafe fn get<'a, O: Opaque>(room: *const O) -> Outcome<&'a O::Value> {
    let sealed = sealed(room);
    // SAFETY: the caller promises the room, and the seal shows that `Room::fill` wrote a value.
    unsafe {
        check_idle(sealed.cast(), O::MARK)?;
        Ok(&(*sealed).value)
    }
}

/// The value in `room`, to change in a call that has no callback.
///
/// # Safety
///
/// `room` is null, misaligned, or points to an `O` that nothing else uses during `'a`.
pub(crate) unsafe fn get_mut<'a, O: Opaque>(room: *mut O) -> Outcome<&'a mut O::Value> {
    let sealed = sealed(room);
    // SAFETY: as for `get`.
    unsafe {
        check_idle(sealed.cast(), O::MARK)?;
        Ok(&mut (*sealed).value)
    }
}

/// Gives `body` the only access to the value in `room`. Meanwhile a callback or an interrupt
/// handler finds it busy.
///
/// # Safety
///
/// `room` is null, misaligned, or points to an `O` that no other thread uses, and that only this
/// module touches until `body` has returned.
#[inline(always)]
pub(crate) unsafe fn with<O: Opaque>(
    room: *mut O,
    body: impl FnOnce(&mut O::Value) -> Outcome,
) -> wearout_status {
    let sealed = sealed(room);
    // SAFETY: the caller promises the room, and the seal shows that `Room::fill` wrote a value. A
    // handler that runs between the check and the claim has returned before the claim, so the
    // value is idle then too. From there on, the busy mark keeps all others out.
    status_of(|| unsafe {
        check_idle(sealed.cast(), O::MARK)?;
        claim(sealed.cast(), O::MARK);
        release(sealed.cast(), body(&mut (*sealed).value))
    })
}

/// Room that has been checked, and is unchanged until it is filled.
pub(crate) struct Room<O: Opaque>(*mut Sealed<O::Value>);

impl<O: Opaque> Room<O> {
    /// # Safety
    ///
    /// `room` is null, misaligned, or has `size` bytes until it is filled.
    #[inline(always)]
    pub(crate) unsafe fn new(room: *mut O, size: usize) -> Outcome<Self> {
        if size < size_of::<O>() {
            return refuse(WEAROUT_ERROR_SIZE);
        }
        let sealed = sealed(room);
        if !O::IS_GUARDED {
            return pointer::check(sealed.cast::<u64>()).map(|()| Self(sealed));
        }
        // SAFETY: the caller promises the room, which is large enough.
        match unsafe { check_idle(sealed.cast(), O::MARK) } {
            Err(refusal) if refusal != Refusal::new(WEAROUT_ERROR_UNINITIALISED) => Err(refusal),
            _ => Ok(Self(sealed)),
        }
    }

    #[inline(always)]
    pub(crate) fn fill(self, value: impl FnOnce() -> O::Value) -> Outcome {
        // SAFETY: `new` has checked the room, and that no call is using a value in it.
        unsafe {
            claim(self.0.cast(), O::MARK);
            (&raw mut (*self.0).value).write(value());
            release(self.0.cast(), Ok(()))
        }
    }
}
