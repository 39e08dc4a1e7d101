//! The page around the charts.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// The page runs no script and loads nothing, and the browser is told to hold it to that.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// A whole HTML file. `page.css` lists the classes that `body` can use.
pub(crate) fn page(title: &str, body: &Markup) -> String {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (title) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                main { (body) }
                footer { "Made by wearout " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
    .into_string()
}
