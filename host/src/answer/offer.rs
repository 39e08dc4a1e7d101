//! Whether to buy the extended warranty.

use serde::Serialize;
use wearout_core::Key;

use crate::Error;
use crate::analysis::Analysis;
use crate::figure::{counted, figure};

/// The plan's extensions, and the break-even test of them.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(super) struct Offer {
    extensions: u32,
    pub(super) extension_break_even: f64,
    /// The total price of the extensions that the break-even is for.
    extension_price: f64,
    pub(super) extension_pays: bool,
    #[serde(skip)]
    chosen: bool,
}

impl Offer {
    pub(super) fn new(analysis: &Analysis<'_>) -> Result<Option<Self>, Error> {
        let (config, extensions) = (analysis.config, analysis.plan.extensions());
        let break_even = analysis.planner()?.extension_break_even(extensions);
        let break_even = break_even.map_err(|error| config.explain(error))?;
        Ok(break_even
            .zip(config.number(Key::ExtensionPrice))
            .map(|(break_even, each)| {
                let price = each * f64::from(extensions.max(1));
                Self {
                    extensions,
                    extension_break_even: break_even,
                    extension_price: price,
                    extension_pays: price < break_even,
                    chosen: config
                        .number(Key::ExtensionMaxCount)
                        .is_some_and(|most| most > 0.0),
                }
            }))
    }

    /// The buy or don't-buy line, and where the two tests disagree, why.
    pub(super) fn verdict(&self) -> Vec<String> {
        let tested = counted(self.extensions.max(1), "extension");
        let (price, worth) = (
            figure(self.extension_price),
            figure(self.extension_break_even),
        );
        let buy = if self.chosen {
            self.extensions > 0
        } else {
            self.extension_pays
        };
        let verdict = if buy {
            format!("Buy {tested}.")
        } else {
            "Don't buy the extended warranty.".to_owned()
        };
        let mut lines = vec![format!(
            "{verdict} The price of {tested} is {price}; break-even is {worth}."
        )];
        if buy != self.extension_pays {
            lines.push(
                "The break-even test and the plan disagree because they answer different questions. \
                 Break-even asks whether the cover repays its price to an owner who keeps the unit \
                 past it anyway. The plan asks which number of extensions is best in the long run, \
                 with the replacement and any maintenance moved to suit."
                    .to_owned(),
            );
        } else if !self.chosen && buy != (self.extensions > 0) {
            lines.push(format!(
                "The plan assumes {}, as configured. Put max_count in place of count to have that chosen.",
                counted(self.extensions, "extension")
            ));
        }
        lines
    }
}
