//! The log, changes of settings, inherited evidence and identity.

use wearout_core::controller::{Controller, Error, Found};
use wearout_core::{Event, Key, Settings, Value};

use crate::flash::Flash;
use crate::rig::{Nrf, TINY_PAGES, Tiny, defaults, events, knowledge, log, open, settings, taught};

fn after(events: &[Event<f32>]) -> (Nrf, Flash<4, 1024>) {
    let flash = Flash::blank(32);
    let mut controller: Nrf = open(&flash);
    events
        .iter()
        .for_each(|&event| controller.record(event).unwrap());
    (controller, flash)
}

/// Fills the log several times over, with a restart every few events.
fn outlives_its_log<const WORD: usize, const PAGE: usize>(pages: usize) {
    let (flash, events) = (Flash::<WORD, PAGE>::blank(pages), events(1, 2500));
    let fleet = taught::<32>(&defaults(32), &events[..200]);
    open(&flash).inherit(Some(fleet.evidence())).unwrap();
    for batch in events.chunks(97) {
        let mut controller = open::<WORD, PAGE, 32>(&flash);
        assert_eq!(controller.found(), Found::Intact);
        batch
            .iter()
            .for_each(|&event| controller.record(event).unwrap());
    }
    let controller = open::<WORD, PAGE, 32>(&flash);
    let mut expected = taught(&defaults(32), &events);
    assert_eq!(controller.evidence(), expected.evidence());
    expected.merge(fleet.evidence()).unwrap();
    assert_eq!(controller.advice().unwrap(), expected.advice().unwrap());
    assert_eq!(controller.sequence(), 2500);

    let kept = log(&controller);
    assert!(!controller.log_is_whole() && kept.len() >= controller.log_capacity() as usize);
    let without_ages = |events: &[Event<f32>]| -> Vec<_> {
        events
            .iter()
            .copied()
            .filter(|event| !matches!(event, Event::Age(_)))
            .collect()
    };
    assert!(without_ages(&events).ends_with(&without_ages(&kept)));
}

#[test]
fn old_events_go_and_what_was_learned_stays_on_any_flash() {
    outlives_its_log::<4, 1024>(32);
    outlives_its_log::<1, 4096>(4);
    outlives_its_log::<2, 256>(64);
    outlives_its_log::<8, 2048>(12);
    outlives_its_log::<32, 16_384>(2);
}

#[test]
fn nothing_outside_the_range_is_touched() {
    let flash =
        Flash::<4, 512>::holding([vec![0x5A; 512], vec![0xFF; 6144], vec![0x5A; 512]].concat());
    let mut controller = Tiny::open(flash, 512..6656, &defaults(4), 1).unwrap();
    events(2, 200)
        .into_iter()
        .for_each(|event| controller.record(event).unwrap());
    let bytes = controller.into_flash().chip().bytes.clone();
    assert_eq!([&bytes[..512], &bytes[6656..]], [[0x5A; 512]; 2]);
}

#[test]
fn a_refused_event_changes_nothing() {
    let (mut controller, flash) = after(&[Event::Failure(100.0)]);
    let (known, image) = (knowledge(&controller), flash.chip().bytes.clone());
    for age in [99.0, -1.0, f32::NAN, f32::INFINITY] {
        assert!(matches!(
            controller.record(Event::Failure(age)),
            Err(Error::Advisor(_))
        ));
    }
    assert_eq!(
        (knowledge(&controller), &flash.chip().bytes),
        (known, &image)
    );
}

#[test]
fn costs_and_prior_weights_change_after_the_log_is_gone() {
    let events = events(3, 1500);
    let (mut controller, flash) = after(&events);
    assert!(!controller.log_is_whole());
    let mut changed = settings(32, 500.0, 1.0);
    changed.set(Key::ShapeC, Value::Number(5.0)).unwrap();
    changed.set(Key::ReferenceAge, Value::Number(17.0)).unwrap();
    controller.configure(&changed).unwrap();
    let controller: Nrf = open(&flash);
    assert_eq!(controller.settings(), &changed);
    assert_eq!(
        controller.advice().unwrap(),
        taught::<32>(&changed, &events).advice().unwrap()
    );
}

#[test]
fn another_grid_or_restoration_is_replayed_from_a_whole_log() {
    let events = events(4, 500);
    let (mut controller, flash) = after(&events);
    assert!(controller.log_is_whole() && controller.revision() >> 32 > 1);
    for changed in [settings(20, 9000.0, 1.0), settings(20, 9000.0, 0.5)] {
        controller.configure(&changed).unwrap();
        assert_eq!(
            open::<4, 1024, 32>(&flash).evidence(),
            taught(&changed, &events).evidence()
        );
    }
}

#[test]
fn and_is_refused_with_the_reason_otherwise() {
    use wearout_core::Error::{GridMismatch, RestorationMismatch, TooManyCells};
    let (mut controller, flash) = after(&events(5, 1500));
    let (known, image) = (knowledge(&controller), flash.chip().bytes.clone());
    for (changed, error) in [
        (settings(20, 9000.0, 1.0), Error::LogNotWhole(GridMismatch)),
        (
            settings(32, 9000.0, 0.5),
            Error::LogNotWhole(RestorationMismatch),
        ),
        (settings(33, 9000.0, 1.0), Error::Advisor(TooManyCells)),
    ] {
        assert_eq!(controller.configure(&changed), Err(error));
    }
    controller.configure(&defaults(32)).unwrap();
    assert_eq!(
        (knowledge(&controller), &flash.chip().bytes),
        (known, &image)
    );
}

#[test]
fn inherited_evidence_is_replaced_and_never_becomes_the_devices_own() {
    let (mut controller, _) = after(&[Event::Failure(100.0)]);
    let fleet = taught::<32>(&defaults(32), &[Event::Failure(5.0), Event::Failure(6.0)]);
    for _ in 0..2 {
        controller.inherit(Some(fleet.evidence())).unwrap();
        assert_eq!(
            (
                controller.advice().unwrap().failures(),
                controller.evidence().failures()
            ),
            (3, 1)
        );
    }
    let mismatch = Err(Error::Inherited(wearout_core::Error::GridMismatch));
    assert_eq!(controller.configure(&defaults(20)), mismatch);
    assert_eq!(
        controller.inherit(Some(taught(&defaults(20), &[]).evidence())),
        mismatch
    );
    controller.inherit(None).unwrap();
    controller.configure(&defaults(20)).unwrap();
    assert_eq!(controller.advice().unwrap().failures(), 1);
}

#[test]
fn copies_of_a_factory_image_take_identities_of_their_own() {
    let start = |flash: &Flash<4, 512>, seed| {
        Controller::<_, 4>::open(flash.clone(), 0..6144, &defaults(4), seed).unwrap()
    };
    let factory = Flash::blank(TINY_PAGES);
    start(&factory, 1);
    for seed in [2, 3] {
        let copy = Flash::holding(factory.chip().bytes.clone());
        start(&copy, seed).record(Event::Failure(1.0)).unwrap();
        let mut controller = start(&copy, 4);
        controller.record(Event::Failure(2.0)).unwrap();
        assert_eq!(controller.device(), seed);
        controller.erase().unwrap();
        assert_eq!(controller.device(), 4);
        controller.erase().unwrap();
        assert_ne!(controller.device(), 4);
    }
}

#[test]
fn a_log_that_rots_while_running_costs_no_evidence() {
    let events = events(6, 40);
    let (mut controller, flash) = after(&events);
    flash.chip().bytes[1024..2048].fill(0);
    assert_eq!(controller.log(drop), Err(Error::Locked(Found::Damaged)));
    controller.configure(&settings(32, 500.0, 1.0)).unwrap();
    let controller: Nrf = open(&flash);
    assert!(!controller.log_is_whole());
    assert_eq!(
        controller.evidence(),
        taught(&defaults(32), &events).evidence()
    );
}

fn filtered(run_in: f32, hold_off: f32) -> Settings<f32> {
    let mut settings = defaults(32);
    settings.set(Key::RunIn, Value::Number(run_in)).unwrap();
    settings.set(Key::HoldOff, Value::Number(hold_off)).unwrap();
    settings
}

#[test]
fn a_new_run_in_or_hold_off_is_replayed_from_a_whole_log() {
    let events = [0.001, 15.0, 870.0, 870.5, 871.25, 1530.0].map(Event::Failure);
    let (mut controller, flash) = after(&events);
    for (run_in, hold_off, failures) in [(20.0, 0.0, 4), (20.0, 1.0, 3), (0.0, 0.0, 6)] {
        let changed = filtered(run_in, hold_off);
        controller.configure(&changed).unwrap();
        let rebooted: Nrf = open(&flash);
        assert_eq!(rebooted.evidence().failures(), failures);
        assert_eq!(rebooted.evidence(), taught(&changed, &events).evidence());
        assert_eq!(log(&rebooted), events);
    }
}

#[test]
fn a_hold_off_outlasts_reboots_snapshots_and_the_log() {
    let flash = Flash::blank(32);
    let mut controller: Nrf = open(&flash);
    controller.configure(&filtered(20.0, 1.0)).unwrap();
    // A trip every quarter of an hour. Every fourth counts, from the end of the run-in.
    for quarter in 0..1000_u16 {
        if quarter % 37 == 0 {
            controller = open(&flash);
        }
        let event = Event::Failure(f32::from(quarter) / 4.0);
        controller.record(event).unwrap();
        let counted = quarter.checked_sub(80).map_or(0, |since| since / 4 + 1);
        assert_eq!(controller.evidence().failures(), counted.into());
    }
    // The next trip after a struck one counts in its place.
    controller.strike(249.0).unwrap();
    assert_eq!(controller.evidence().failures(), 230);
    let refusal = Error::LogNotWhole(wearout_core::Error::FilterMismatch);
    assert_eq!(controller.configure(&filtered(20.0, 2.0)), Err(refusal));
}

#[test]
fn a_run_in_stays_while_the_log_has_a_failure_at_age_zero() {
    let (mut controller, _) = after(&[]);
    controller.configure(&filtered(20.0, 0.0)).unwrap();
    controller.record(Event::Failure(0.0)).unwrap();
    let refusal = Error::Advisor(wearout_core::Error::DeadOnArrival);
    for age in [0.0, 50.0] {
        controller.record(Event::Age(age)).unwrap();
        assert_eq!(controller.configure(&filtered(0.0, 0.0)), Err(refusal));
    }
    controller.strike(0.0).unwrap();
    controller.configure(&filtered(0.0, 0.0)).unwrap();

    // The same with a log that is no longer whole, of a unit that never ran.
    let (mut controller, _) = after(&[]);
    controller.configure(&filtered(20.0, 0.0)).unwrap();
    (0..900).for_each(|_| controller.record(Event::Failure(0.0)).unwrap());
    assert!(!controller.log_is_whole());
    assert_eq!(controller.configure(&filtered(0.0, 0.0)), Err(refusal));
}
