//! The bytes of a snapshot.

use crc::{CRC_32_ISO_HDLC, Crc};
use wearout_core::snapshot::{self, Error, Snapshot, Stamp};
use wearout_core::{Advisor, Error as CoreError, Event, Prior, ShapeGrid, Weibull};

use crate::{HISTORY, Outcome, filtered, maintained, plain, pump};

const STAMP: Stamp = Stamp {
    device: 0x0123_4567_89ab_cdef,
    revision: 7,
};
const SIZE: usize = snapshot::size_with_maintenance(32);

fn saved<const CELLS: usize>(advisor: &Advisor<f32, CELLS>) -> Vec<u8> {
    snapshot::save(advisor, STAMP, &mut [0; SIZE])
        .unwrap()
        .to_vec()
}

/// Gives changed bytes a checksum that is right.
pub(crate) fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let end = bytes.len() - 4;
    let checksum = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&bytes[..end]);
    bytes[end..].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

/// The golden file was written from the specification, not by the code.
#[test]
fn version_1_is_what_the_docs_say() -> Outcome {
    let lines = include_str!("golden/v1.hex").lines();
    let fields = lines.flat_map(|line| line.split('#').next().unwrap().split_whitespace());
    let golden: Vec<u8> = fields
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect();
    let new = || Advisor::<f32, 1>::new(Prior::known(Weibull::new(1.0, 2.0)?), plain());

    let (mut slots, mut buffer) = (snapshot::TwoSlots::new(new()?, STAMP.device), [0; SIZE]);
    slots.restore(&[])?;
    slots.restore(&[])?;
    slots.record(Event::Failure(2.0), &mut buffer)?.done();
    slots.record(Event::Failure(2.5), &mut buffer)?.done();
    slots.run_to(3.0)?;
    assert_eq!(slots.checkpoint(&mut buffer)?.bytes(), golden);

    let mut advisor = new()?;
    Snapshot::parse(&golden)?.load(&mut advisor)?;
    let sums = advisor.evidence().likelihood(1.0)?.next().unwrap();
    assert!((sums.exposure() - 9.0).abs() < 1e-5);
    assert!((sums.log_hazard() - f32::ln(4.0 * 5.0)).abs() < 1e-5);
    Ok(())
}

#[test]
fn every_state_comes_back_the_same_and_holds_the_bytes_of_postcard() -> Outcome {
    for (policy, steps) in [(plain(), 3), (filtered(), 3), (maintained(), HISTORY.len())] {
        for step in 0..=steps {
            let advisor = pump(policy, &HISTORY[..step]);
            let bytes = saved(&advisor);
            let snapshot = Snapshot::parse(&bytes)?;
            let mut postcard = [0; SIZE];
            let postcard = postcard::to_slice(advisor.evidence(), &mut postcard).unwrap();
            assert_eq!(snapshot.earlier_evidence(), postcard);
            assert_eq!(snapshot.stamp(), STAMP);
            // What the advisor held before must leave no trace.
            let mut loaded = pump(policy, &HISTORY[..steps]);
            snapshot.load(&mut loaded)?;
            assert_eq!(loaded, advisor);
        }
    }
    Ok(())
}

#[test]
fn the_largest_snapshot_fits_and_a_smaller_buffer_is_refused_at_once() -> Outcome {
    let all_wearing = Prior::non_informative(ShapeGrid::new(1.5, 4.0, 32)?)?;
    let mut advisor = Advisor::<f32, 32>::new(all_wearing, maintained())?;
    let refusal = snapshot::save(&advisor, STAMP, &mut [0; SIZE - 1]).map(drop);
    assert_eq!(refusal, Err(Error::BufferTooSmall));
    HISTORY
        .into_iter()
        .try_for_each(|event| advisor.record(event))?;
    // The count of failures then takes five bytes.
    for _ in 0..28 {
        advisor.merge(&advisor.evidence().clone())?;
    }
    assert_eq!(saved(&advisor).len(), 32 + 67 + 20 * 32 + 4);
    assert_eq!((snapshot::size_without_maintenance(32), SIZE), (384, 768));
    Ok(())
}

#[test]
fn any_flipped_bit_or_missing_end_is_noticed() {
    let bytes = saved(&pump(filtered(), &HISTORY[..3]));
    for at in 0..bytes.len() {
        let wanted = Err(if at < 4 {
            Error::NotASnapshot
        } else {
            Error::Damaged
        });
        assert_eq!(Snapshot::parse(&bytes[..at]).map(drop), wanted);
        for bit in 0..8 {
            let mut flipped = bytes.clone();
            flipped[at] ^= 1 << bit;
            assert_eq!(Snapshot::parse(&flipped).map(drop), wanted);
        }
    }
}

#[test]
fn other_costs_are_taken_and_other_evidence_is_refused() -> Outcome {
    let bytes = saved(&pump(maintained(), &HISTORY));
    let snapshot = Snapshot::parse(&bytes)?;
    let other_grid = Prior::non_informative(ShapeGrid::new(0.4, 5.0, 32)?)?;
    let fewer_cells = Prior::non_informative(ShapeGrid::new(0.4, 5.2, 8)?)?;
    let unfiltered = maintained().with_failure_filter(Default::default());
    for (mut advisor, cause) in [
        (
            Advisor::new(other_grid, maintained())?,
            CoreError::GridMismatch,
        ),
        (
            Advisor::new(fewer_cells, maintained())?,
            CoreError::GridMismatch,
        ),
        (
            pump(filtered(), &HISTORY[..2]),
            CoreError::RestorationMismatch,
        ),
        (pump(unfiltered, &HISTORY[..2]), CoreError::FilterMismatch),
    ] {
        let before = advisor.clone();
        assert_eq!(snapshot.load(&mut advisor), Err(Error::Advisor(cause)));
        assert_eq!(advisor, before);
    }
    let mut advisor = Advisor::<f32, 40>::new(
        Prior::gamma_beta(1.0, 1.0, 1.0)?,
        maintained().with_max_age(1e5)?,
    )?;
    snapshot.load(&mut advisor)?;
    assert_eq!(advisor.evidence().failures(), 2);
    Ok(())
}

/// Serde is the other reader of the same bytes, so it must take whatever is loaded here.
#[test]
fn wrong_bytes_with_a_right_checksum_load_soundly_or_change_nothing() {
    let bytes = saved(&pump(maintained(), &HISTORY));
    let before = pump(maintained(), &HISTORY[..2]);
    let (mut taken, mut refused) = (0, 0);
    for at in 0..bytes.len() - 4 {
        for value in [0, 1, 2, 0x7F, 0x80, 0xFF] {
            let mut changed = bytes.clone();
            changed[at] = value;
            let (changed, mut advisor) = (resealed(changed), before.clone());
            match Snapshot::parse(&changed).and_then(|s| s.load(&mut advisor).map(|()| s)) {
                Ok(snapshot) => {
                    let read = postcard::from_bytes::<wearout_core::Evidence<f32, 32>>(
                        snapshot.earlier_evidence(),
                    );
                    assert!(read.is_ok(), "byte {at} = {value}");
                    assert!(
                        advisor
                            .belief()
                            .map_or(true, |b| b.shape_mean().is_finite())
                    );
                    taken += 1;
                }
                Err(_) => {
                    assert_eq!(advisor, before, "byte {at} = {value}");
                    refused += 1;
                }
            }
        }
    }
    assert!(taken > 500 && refused > 500, "{taken} and {refused}");
}
