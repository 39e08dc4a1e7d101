//! Whether to buy the extended warranty, in words.

use crate::compute::answer::Offer;
use crate::figure::{counted, figure};

impl Offer {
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
