//! A controller that is started in place, and links only some policies.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wearout_core::controller::{Controller, Error, Found, Policies};
use wearout_core::{Costs, Event, Key, Policy, Prior, Settings};

use crate::flash::Flash;
use crate::rig::{Nrf, Terminal, knowledge};

fn plain() -> Settings<f32> {
    let policy = Policy::new(Costs::new(9000.0, 1200.0).unwrap());
    Settings::of(&Prior::gamma_beta(2000.0, 3.0, 2.0).unwrap(), &policy)
}

fn started(flash: &Flash<4, 1024>, policies: Policies) -> Nrf {
    let mut controller = Controller::new(flash.clone(), 0..32_768, policies);
    controller.start(&plain(), 1).unwrap();
    controller
}

#[test]
fn settings_that_need_a_policy_that_is_not_linked_are_refused_or_incompatible() {
    let only = Policies::PLAIN;
    for (pairs, key, policies) in [
        (
            "warranty.kind=minimal-repair warranty.length=9",
            Key::WarrantyKind,
            only.with_warranty(),
        ),
        (
            "maintenance.cost=1 maintenance.restoration=1 maintenance.max_periods=2",
            Key::MaintenanceCost,
            only.with_maintenance(),
        ),
        (
            "downtime.replacement=4 downtime.repair=1 downtime.weight=0.5",
            Key::ReplacementDowntime,
            only.with_downtime(),
        ),
        (
            "discount.rate=0.1 discount.per=9000",
            Key::DiscountRate,
            only.with_discount(),
        ),
        (
            "on_failure=replace costs.repair= costs.failure=5",
            Key::OnFailure,
            only.with_parts(),
        ),
    ] {
        let flash = Flash::blank(32);
        started(&flash, only);
        let mut terminal = Terminal::on(flash);
        terminal.run(&format!("set {pairs}\nfailure 910"));
        terminal.flash.chip().changes.clear();
        assert_eq!(started(&terminal.flash, only).found(), Found::Incompatible);
        let linked = started(&terminal.flash, policies);
        assert_eq!(knowledge(&linked), knowledge(&terminal.controller));
        assert_eq!(linked.advice(), terminal.controller.advice());
        assert_eq!(terminal.flash.chip().changes, []);

        let refusal = started(&Flash::blank(32), only).configure(linked.settings());
        let not_linked = wearout_core::Error::NotLinked(key);
        assert_eq!(refusal, Err(Error::Advisor(not_linked)));
    }
}

#[test]
fn a_controller_refuses_everything_until_it_has_started() {
    let flash = Flash::blank(32);
    let mut controller: Nrf = Controller::new(flash.clone(), 0..32_768, Policies::PLAIN);
    for _ in 0..2 {
        let refusal = Err(Error::Locked(Found::NotStarted));
        assert_eq!(controller.record(Event::Age(1.0)), refusal);
        assert_eq!(controller.advice().map(drop), refusal);
        assert_eq!(controller.erase(), refusal);
        assert_eq!(controller.salvage(), refusal);
        assert!(controller.start(&Settings::new(), 1).is_err());
    }
    assert_eq!(flash.chip().changes, []);
}

#[test]
fn a_second_start_goes_on_after_a_flash_error() {
    let flash = Flash::blank(32);
    let mut controller = started(&flash, Policies::PLAIN);
    controller.record(Event::Failure(5.0)).unwrap();
    flash.chip().changes_left = Some(0);
    assert!(controller.record(Event::Failure(6.0)).is_err() && controller.is_read_only());
    flash.chip().changes_left = None;
    controller.start(&plain(), 2).unwrap();
    controller.record(Event::Failure(6.0)).unwrap();
    assert_eq!((controller.device(), controller.sequence()), (1, 2));
}

#[test]
fn long_calls_let_the_application_run_and_give_the_same_replies() {
    static STEPS: AtomicUsize = AtomicUsize::new(0);
    let (mut stepped, mut unbroken) = (Terminal::new(), Terminal::new());
    (stepped.controller).call_between_steps(|| _ = STEPS.fetch_add(1, Relaxed));
    // An event has two copies, and a change of settings erases 16 pages.
    for (line, least) in [
        ("advice", 1),
        ("failure 910", 3),
        ("set costs.repair=9", 17),
    ] {
        assert_eq!(stepped.ask(line), unbroken.ask(line));
        assert!(STEPS.swap(0, Relaxed) >= least, "{line}");
    }
}
