//! The `[log]` sections of a drafted configuration, with its open questions.

use super::{comment, line};
use crate::figure::counted;
use crate::input::log::{Doubt, Draft, TableDraft, section_heading};

/// Each table's mapping and the questions about it, after those about the whole log.
pub(super) fn sections(draft: &Draft) -> String {
    let mut text = String::new();
    let mut questions: Vec<_> = draft.questions.iter().zip(1..).collect();
    let mut take = |section: Option<&str>| -> String {
        let own = questions.extract_if(.., |(doubt, _)| doubt.section() == section);
        own.map(|(doubt, number)| question(doubt, number)).collect()
    };
    if draft.tables.iter().all(|table| table.section.is_some()) {
        let general = take(None);
        if !general.is_empty() {
            text += &format!("\n{}\n{general}", section_heading(None));
        }
    }
    for table in &draft.tables {
        text += &(mapping(table) + &take(table.section.as_deref()));
    }
    // Those about a sheet that is not read.
    for (doubt, number) in questions {
        text += &question(doubt, number).replacen(
            ":\n",
            &format!(":\n# {}\n", section_heading(doubt.section())),
            1,
        );
    }
    text
}

fn mapping(table: &TableDraft) -> String {
    let rows = counted(table.rows as u64, "row");
    let mut text = format!(
        "\n{}",
        comment(&format!("How to read {} ({rows}).", table.place))
    );
    text += &(section_heading(table.section.as_deref()) + "\n");
    for (setting, remark) in &table.settings {
        text += &match remark.as_str() {
            "" => format!("{setting}\n"),
            remark => line(setting, 0, remark) + "\n",
        };
    }
    if let Some(codes) = &table.other_codes {
        text += &comment(&format!("The codes that are not settled yet: {codes}."));
    }
    text
}

fn question(doubt: &Doubt, number: usize) -> String {
    let weight = match doubt.is_refusal() {
        true => "there is no advice until it is answered",
        false => "the advice warns of it until it is answered",
    };
    let mut text = format!(
        "\n{}",
        comment(&format!("OPEN QUESTION {number} ({weight})"))
    );
    text += &comment(&capitalised(&doubt.problem()));
    for choice in doubt.choices() {
        let these = if choice.settings.len() > 1 {
            "these lines"
        } else {
            "this line"
        };
        text += &format!(
            "#\n{}",
            comment(&format!("{}, take the # off {these}:", choice.when))
        );
        text.extend(
            choice
                .settings
                .iter()
                .map(|setting| format!("# {setting}\n")),
        );
    }
    text
}

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}
