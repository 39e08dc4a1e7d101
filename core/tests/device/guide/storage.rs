use core::ops::Range;
use embedded_storage::nor_flash::NorFlash;
use wearout_core::controller::{Controller, Error, Policies};
use wearout_core::named::{Guess, Prices};
use wearout_core::{Costs, FailureFilter, Policy, Prior, Settings};

fn run<S: NorFlash>(
    flash: S,
    pages: Range<u32>,
    seed: u64,
    main_loop: impl FnOnce(&mut Controller<S, 32>),
) -> Result<(), Error> {
    let prior = Prior::from_guess(Guess {
        reference_age: 2000.0,
        expected_failures: 3.0,
        strength: 2.0,
    })?;
    let costs = Costs::from_prices(Prices {
        replacement: 9000.0,
        repair: 1200.0,
    })?;
    // Trips in a unit's first 20 hours are not wear, and trips within an hour are one failure.
    let filter = FailureFilter::NONE.with_run_in(20.0)?.with_hold_off(1.0)?;
    let settings = Settings::of(&prior, &Policy::new(costs).with_failure_filter(filter));

    let mut controller = Controller::new(flash, pages, Policies::PLAIN);
    controller.start(&settings, seed)?;
    // Stored settings win over those given to `start`. Without a console, make the firmware's win.
    // If the history cannot follow them, the stored ones stay, and the controller works on.
    let _ = controller.configure(&settings);
    main_loop(&mut controller);
    Ok(())
}
