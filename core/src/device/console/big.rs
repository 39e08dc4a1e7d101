//! Whole numbers of a few hundred bits, with just the arithmetic that decimal text needs.
//!
//! The limbs are 16 bits, lowest first, because a Cortex-M0 multiplies only to 32. Two numbers in
//! one operation have the same length, and the callers leave room for every result.

/// Sets `number` to `number · factor + addend`.
#[inline(never)]
pub(super) fn scale(number: &mut [u16], factor: u16, addend: u16) {
    let mut carry = u32::from(addend);
    for limb in number {
        carry += u32::from(*limb) * u32::from(factor);
        (*limb, carry) = (carry as u16, carry >> 16);
    }
}

/// Multiplies `number` by `base` so many `times`.
#[inline(never)]
pub(super) fn raise(number: &mut [u16], base: u16, times: u32) {
    (0..times).for_each(|_| scale(number, base, 0));
}

#[inline(never)]
pub(super) fn add(number: &mut [u16], other: &[u16]) {
    let mut carry = 0;
    for (limb, &other) in number.iter_mut().zip(other) {
        carry += u32::from(*limb) + u32::from(other);
        (*limb, carry) = (carry as u16, carry >> 16);
    }
}

/// Subtracts `other` unless it is the greater, and says whether it did.
#[inline(never)]
pub(super) fn reduce(number: &mut [u16], other: &[u16]) -> bool {
    if compare(number, other) < 0 {
        return false;
    }
    let mut borrow = 0;
    for (limb, &other) in number.iter_mut().zip(other) {
        borrow += i32::from(*limb) - i32::from(other);
        (*limb, borrow) = (borrow as u16, borrow >> 16);
    }
    true
}

/// Has the sign of `number − other`.
#[inline(never)]
pub(super) fn compare(number: &[u16], other: &[u16]) -> i32 {
    let limbs = number.iter().zip(other).rev();
    let mut differences = limbs.map(|(&a, &b)| i32::from(a) - i32::from(b));
    differences.find(|&difference| difference != 0).unwrap_or(0)
}
