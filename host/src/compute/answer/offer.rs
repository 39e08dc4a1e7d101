//! Whether to buy the extended warranty.

use serde::Serialize;

use crate::Error;
use crate::compute::analysis::Analysis;

/// The plan's extensions, and the break-even test of them.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Offer {
    pub(crate) extensions: u32,
    pub(crate) extension_break_even: f64,
    /// The total price of the extensions that the break-even is for.
    pub(crate) extension_price: f64,
    pub(crate) extension_pays: bool,
    #[serde(skip)]
    pub(crate) chosen: bool,
}

impl Offer {
    pub(super) fn new(analysis: &Analysis<'_>) -> Result<Option<Self>, Error> {
        let (config, extensions) = (analysis.config, analysis.plan.extensions());
        let break_even = analysis.planner()?.extension_break_even(extensions);
        let break_even = break_even.map_err(|error| config.explain(error))?;
        Ok(break_even
            .zip(config.policy().extension())
            .map(|(break_even, extension)| {
                let price = extension.price() * f64::from(extensions.max(1));
                Self {
                    extensions,
                    extension_break_even: break_even,
                    extension_price: price,
                    extension_pays: price < break_even,
                    chosen: extension.max_count() > Some(0),
                }
            }))
    }
}
