//! The page for a log with groups: all of them in a table, and then each in full.

use maud::{Markup, html};

use crate::Answer;
use crate::input::log::printable;

/// `sections` has one for each group that has an answer.
pub(super) fn body(answer: &Answer, sections: &[Option<Markup>]) -> Markup {
    let table = answer.group_table();
    html! {
        p.note { "Maintenance advice" }
        h1 { (answer.groups_headline()) }
        div.scroll { table.units {
            thead { tr { @for heading in &table[0] { th scope="col" { (heading) } } } }
            tbody { @for (index, row) in table[1..].iter().enumerate() { tr {
                th scope="row" { @match sections[index] {
                    Some(_) => a href={ "#group-" (index) } { (row[0]) },
                    None => (row[0]),
                } }
                @for cell in &row[1..] { td { (cell) } }
            } } }
        } }
        @for warning in answer.general_warnings() {
            p.warning { (warning.message()) " " code { (warning.code()) } }
        }
        @for (index, (group, section)) in answer.groups.iter().zip(sections).enumerate() {
            @if let Some(section) = section {
                section.group id={ "group-" (index) } {
                    p.group-name { "Group " (printable(&group.name)) }
                    (section)
                }
            }
        }
    }
}
