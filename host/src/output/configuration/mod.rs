//! The configuration that `wearout init` writes: an example, or one that is drafted from logs.

mod mapping;
mod scale;

use scale::Scale;

use crate::figure::{counted, figure};
use crate::input::log::{Draft, printable};

const EXAMPLE: &str = "\
# A wearout configuration. It works as it is: put in your own figures, then run
#
#     wearout advise LOG.csv
#
# where LOG.csv has a row for each failure, and one for where each unit stands now:
#
#     unit,age,event
#     P1,910,failure
#     P1,1480,failure
#     P1,1900,end
#
# For any other kind of log, `wearout init FILE...` writes a configuration that fits it.";

/// A configuration for the files of a `draft`, which `command` gives the advice for.
pub(crate) fn drafted(draft: &Draft, command: &str, of_parts: bool) -> String {
    let questions = match draft.questions.len() as u64 {
        0 => String::new(),
        count => format!("answer the {} below, ", counted(count, "open question")),
    };
    let basis = match draft
        .questions
        .iter()
        .any(|doubt| !doubt.choices().is_empty())
    {
        true => " Its figures assume the first choice of each question.",
        false => "",
    };
    let introduction = comment(&format!(
        "A wearout configuration, drafted from your files.{basis} Check it, {questions}put in your own \
         costs, and then run"
    ));
    let introduction = format!("{introduction}#\n#     {}", printable(command));
    compose(&introduction, Some(draft), of_parts)
}

/// A configuration for a made-up pump, or for a part of one.
pub(crate) fn example(of_parts: bool) -> String {
    compose(EXAMPLE, None, of_parts)
}

fn compose(introduction: &str, draft: Option<&Draft>, of_parts: bool) -> String {
    let measured = draft.and_then(|draft| Scale::of(draft.log.as_ref().ok()?));
    let prior_source = match (draft, measured) {
        (None, _) => String::new(),
        (_, Some(_)) => comment("The age and the number below are the log's own, rounded."),
        (_, None) => {
            comment("The log gave no scale, so the age and the number below are examples.")
        }
    };
    let scale = measured.unwrap_or(if of_parts { Scale::PART } else { Scale::PUMP });
    let time_unit = match draft.map(|draft| &draft.time_unit) {
        None => line(
            "\"hours\"",
            12,
            "a label; with dates, the unit that ages are counted in",
        ),
        Some(None) => line(
            "\"hours\"",
            12,
            "CHECK THIS: the files do not say what their ages are counted in",
        ),
        Some(Some(unit)) => line(
            &format!("\"{unit}\""),
            12,
            "what every age in this file is counted in",
        ),
    };
    let (on_failure, optional) = match of_parts {
        true => (
            line(
                "on_failure = \"replace\"",
                0,
                "a part that fails is not repaired",
            ) + "\n",
            "",
        ),
        false => (String::new(), include_str!("repairs.toml")),
    };
    // A hold-off acts within one life, and a part's life ends at its failure.
    let hold_off = match of_parts {
        true => String::new(),
        false => {
            let setting = format!("hold_off = {}", figure(scale.hold_off()));
            "\n".to_owned()
                + &line(
                    &setting,
                    0,
                    "one this soon after another is the same failure",
                )
        }
    };
    format!(
        include_str!("template.toml"),
        introduction = introduction,
        time_unit = time_unit,
        on_failure = on_failure,
        log = draft.map(mapping::sections).unwrap_or_default(),
        prior_source = prior_source,
        reference_age = figure(scale.age),
        expected_failures = figure(scale.failures),
        costs = costs(draft, measured, of_parts).join("\n"),
        run_in = figure(scale.run_in()),
        hold_off = hold_off,
        year = year(draft),
        optional = optional,
    )
    .trim_end()
    .to_owned()
        + "\n"
}

/// A year in the log's unit of time, or else a usual year of running hours.
fn year(draft: Option<&Draft>) -> &'static str {
    match draft.and_then(|draft| draft.time_unit.as_deref()) {
        Some("days") => "365.25",
        Some("weeks") => "52.18",
        Some("months") => "12",
        Some("years") => "1",
        _ => "6000",
    }
}

/// The lines of `[costs]`. A figure that the log has not given is marked.
fn costs(draft: Option<&Draft>, scale: Option<Scale>, of_parts: bool) -> Vec<String> {
    let mark = if draft.is_some() {
        "PUT IN YOURS: "
    } else {
        ""
    };
    let cost = |key: &str, value: f64, meaning: &str| {
        line(&format!("{key} = {}", figure(value)), 0, meaning)
    };
    let found = draft.and_then(|draft| draft.repair_cost.as_ref());
    let source = found.map(|found| {
        let failures = counted(found.rows as u64, "row");
        format!("the mean of {} over {failures} of failures", found.column)
    });
    if of_parts {
        let meaning = source.unwrap_or(format!("{mark}a new part, fitted at a planned stop"));
        let replacement = found.map_or(100.0, |found| found.mean);
        let failure = scale::rounded(5.0 * replacement, 2);
        return vec![
            cost("replacement", replacement, &meaning),
            cost(
                "failure",
                failure,
                &format!("{mark}what a failure costs on top, such as lost output"),
            ),
        ];
    }
    let mut meaning = source.unwrap_or(format!("{mark}putting a failed unit back as it was"));
    let mut repair = found.map_or(1200.0, |found| found.mean);
    let log = draft.and_then(|draft| draft.log.as_ref().ok());
    // Rows that the hold-off joins are one failure, and that costs what they cost together.
    let rows = log
        .zip(scale)
        .and_then(|(log, scale)| scale.rows_per_failure(log));
    if let Some(rows) = rows.filter(|_| found.is_some()) {
        let (mean, joined) = (figure(repair), figure(rows));
        meaning +=
            &format!(" is {mean}, and hold_off makes one failure of {joined} rows on average");
        repair *= rows;
    }
    // An example that is far too cheap would advise replacing every unit at once.
    let repairs = scale.map_or(7.5, |scale| scale.failures.max(7.5));
    vec![
        cost(
            "replacement",
            scale::rounded(repairs * repair, 2),
            &format!("{mark}a new unit, installed"),
        ),
        cost("repair", repair, &meaning),
        line(
            "# repair_per_age = 0",
            0,
            "how much dearer a repair gets with each unit of age",
        ),
        line(
            "# failure = 0",
            0,
            "what a failure costs besides its repair, such as lost output",
        ),
    ]
}

/// Some TOML that begins at a `column`, with a remark in line with all others.
fn line(toml: &str, column: usize, remark: &str) -> String {
    let width = 25 - column;
    format!("{toml:<width$} # {remark}")
}

/// A paragraph as comment lines, each with its line end.
fn comment(text: &str) -> String {
    let options = textwrap::Options::new(100)
        .initial_indent("# ")
        .subsequent_indent("# ")
        .break_words(false);
    textwrap::fill(&printable(text), options) + "\n"
}
