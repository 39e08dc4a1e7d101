//! The summary of `wearout sample` in words and tables.

use std::fmt::{self, Formatter};

use super::decision;
use super::layout::{paragraph, table};
use crate::compute::sample::{Conclusion, Summary};
use crate::figure::{chance, counted, figure, per_time, span};

pub(crate) const LEGEND: &str = "\
± is one Monte Carlo standard error. R-hat is near 1 if the chains agree, and ESS is how many \
independent draws they are worth. The scale is the age by which one failure is expected.";

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        paragraph(f, "", &self.decision())?;
        paragraph(f, "", &self.source())?;
        for rows in [self.conclusion_rows(), self.parameter_rows()] {
            writeln!(f)?;
            table(f, &rows)?;
        }
        writeln!(f)?;
        paragraph(f, "", LEGEND)?;
        for warning in self.warnings() {
            paragraph(f, "  ! ", &warning)?;
        }
        self.logs.iter().try_for_each(|log| writeln!(f, "\n{log}"))
    }
}

impl Summary {
    pub(crate) fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.warnings.iter();
        warnings.map(|warning| format!("{} [{}]", warning.message, warning.code))
    }

    pub(crate) fn decision(&self) -> String {
        decision(&self.config, &self.sampled.plan)
    }

    pub(crate) fn source(&self) -> String {
        format!(
            "From the prior and {}, by {} of {} (seed {}).",
            counted(self.failures, "failure"),
            counted(self.sampler.chains, "chain"),
            counted(self.sampler.draws, "draw"),
            self.sampler.seed
        )
    }

    /// What each of the parameters is called, in their order.
    pub(crate) fn labels(&self) -> [String; 3] {
        let failures = format!("failures by {}", span(&self.config, self.reference_age));
        ["shape".to_owned(), "scale".to_owned(), failures]
    }

    /// The draws beside the grid, under a header.
    pub(crate) fn conclusion_rows(&self) -> Vec<Vec<String>> {
        let (errors, per_time) = (&self.standard_errors, per_time(&self.config));
        let maintained = self.config.policy().restoration().is_some();
        let mut rows = vec![["", "draws", "±", "grid"].map(String::from).to_vec()];
        let mut row = |label: &str, error: Option<f64>, cell: &dyn Fn(&Conclusion) -> Option<_>| {
            if let Some((sampled, grid)) = cell(&self.sampled).zip(cell(&self.grid)) {
                let error = error.map(rough).unwrap_or_default();
                rows.push(vec![label.to_owned(), sampled, error, grid]);
            }
        };
        row("replace at age", errors.replace_at_age, &|c| {
            Some(c.plan.replace_at_age().map_or("never".to_owned(), figure))
        });
        row("extensions", None, &|c| Some(c.extensions?.to_string()));
        row("periods", None, &|c| {
            maintained.then(|| c.plan.periods().to_string())
        });
        row(&format!("cost {per_time}"), Some(errors.cost_rate), &|c| {
            Some(figure(c.plan.cost_rate()))
        });
        row(&format!("downtime {per_time}"), None, &|c| {
            c.plan.downtime_rate().map(figure)
        });
        row("value", None, &|c| c.plan.value().map(figure));
        row("mean shape", Some(errors.shape_mean), &|c| {
            Some(figure(c.shape_mean))
        });
        row("chance of wear-out", None, &|c| {
            Some(chance(c.wear_out_probability))
        });
        rows
    }

    /// Each parameter's interval and diagnostics, under a header.
    pub(crate) fn parameter_rows(&self) -> Vec<Vec<String>> {
        let header = ["", "median", "2.5%", "97.5%", "R-hat", "ESS", "tail ESS"];
        let rows = self.labels().into_iter().zip(&self.parameters);
        let rows = rows.map(|(label, parameter)| {
            vec![
                label,
                figure(parameter.median),
                figure(parameter.low),
                figure(parameter.high),
                format!("{:.3}", parameter.mixing.r_hat),
                format!("{:.0}", parameter.mixing.ess_bulk),
                format!("{:.0}", parameter.mixing.ess_tail),
            ]
        });
        let header = header.map(String::from).to_vec();
        [header].into_iter().chain(rows).collect()
    }
}

/// To two significant digits, which is all that a standard error has.
fn rough(error: f64) -> String {
    figure(format!("{error:.1e}").parse().unwrap_or(error))
}
