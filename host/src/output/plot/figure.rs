//! A chart as part of a page.

use maud::{Markup, PreEscaped, html};

use super::chart::{Chart, Layer, Mark};
use super::draw;

impl Chart {
    /// The chart with its title, legend and caption. These are HTML, so that they wrap.
    pub(crate) fn figure(self, title: &str, caption: &str) -> Markup {
        let (x, y) = draw::axes(&self);
        let legend = self
            .layers
            .iter()
            .filter(|layer| !layer.label.is_empty() && !draw::pieces(layer, &x, &y).is_empty());
        html! {
            figure {
                h3 { (title) }
                @match draw::svg(&self, &x, &y) {
                    Ok(svg) => div role="img" aria-label=(title) { (PreEscaped(svg)) },
                    Err(cause) => p.warning { "This chart cannot be drawn: " (cause) },
                }
                figcaption {
                    ul.legend { @for layer in legend { li { (layer.swatch()) (layer.label) } } }
                    p.note { (caption) }
                }
            }
        }
    }
}

impl Layer {
    fn swatch(&self) -> Markup {
        let [red, green, blue] = self.ink.rgb();
        let class = match self.mark {
            Mark::Line => "line",
            Mark::Dashed | Mark::Rule => "dashed",
            Mark::Area | Mark::Span => "area",
            Mark::Dots => "dot",
        };
        html! { i class=(class) style=(format!("color:#{red:02x}{green:02x}{blue:02x}")) {} }
    }
}
