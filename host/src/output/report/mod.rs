//! The answer as one self-contained HTML page: the decision, then why and how sure.

mod belief;
mod costs;
mod differences;
mod draws;
mod groups;
mod history;
mod lives;
mod summary;
mod tables;

use maud::{Markup, html};

use crate::input::log::printable;
use crate::output::plot::page;
use crate::output::text::decision;
use crate::progress::Progress;
use crate::{Answer, Config, Error, Question};

/// The page of `wearout report`. It has no script, and loads nothing from elsewhere.
///
/// ```
/// # use wearout::{Config, Log, Question};
/// let config: Config = r#"
///     prior = { kind = "known", scale = 1000, shape = 2 }
///     costs = { replacement = 900, repair = 100 }
/// "#
/// .parse()?;
/// let html = wearout::report(&Question::new(&config, &Log::default()))?;
/// assert!(html.contains("Replace each unit at age 3000."));
/// # Ok::<(), wearout::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Question::answer`].
pub fn report(question: &Question<'_>) -> Result<String, Error> {
    render(question, &Progress::SILENT)
}

/// [`report`], which shows its `progress`.
pub(crate) fn render(question: &Question<'_>, progress: &Progress) -> Result<String, Error> {
    let section = |question: &Question<'_>, is_group| {
        question.prepared(|question| section(question, is_group, progress))
    };
    let (groups, sections) = question.each_group(|question| section(question, true))?;
    if groups.is_empty() {
        let (answer, body) = section(question, false)?;
        let decision = decision(&answer.config, answer.plan());
        return Ok(page(&format!("wearout: {decision}"), &body));
    }
    let answer = question.answer_as_one()?.with_groups(groups, question.log);
    let title = format!("wearout: {}", answer.groups_headline());
    Ok(page(&title, &groups::body(&answer, &sections)))
}

/// The answer for a whole log or for one of its groups, and all that the page shows of it.
fn section(
    question: &Question<'_>,
    is_group: bool,
    progress: &Progress,
) -> Result<(Answer, Markup), Error> {
    let analysis = question.analysis()?;
    let mut answer = question.answer_from(&analysis)?;
    // Those about the files stand once, above all groups.
    answer
        .warnings
        .retain(|warning| !(is_group && warning.is_general()));
    let decision = decision(analysis.config, &analysis.plan);
    let body = html! {
        (summary::summary(&analysis, &answer, &decision))
        (differences::section(&analysis, &answer)?)
        h2 { "Why, and how sure" }
        p { (answer.reasons().join(" ")) }
        p { (answer.certainty()) }
        div.charts {
            (costs::figures(&analysis, &answer)?)
            (lives::figures(&analysis, answer.trust())
                .or_else(|| belief::failures(&analysis, answer.trust()))
                .unwrap_or_default())
            (belief::shape(&analysis, answer.trust()).unwrap_or_default())
            (history::figure(&analysis, progress).unwrap_or_default())
        }
        (tables::units(analysis.config, &answer))
        (tables::checks(answer.trust()))
        (tables::inputs(&analysis))
    };
    Ok((answer, body))
}

/// An axis's label, with the unit of time.
fn timed(config: &Config, quantity: &str) -> String {
    match config.time_unit() {
        Some(unit) => format!("{quantity} ({})", printable(unit)),
        None => quantity.to_owned(),
    }
}

/// The ends of `steps` equal steps from `from` to `to`, with both of those.
fn evenly(from: f64, to: f64, steps: u32) -> impl Iterator<Item = f64> + Clone {
    let inner = (0..steps).map(move |step| from + (to - from) * f64::from(step) / f64::from(steps));
    inner.chain([to])
}
