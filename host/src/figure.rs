//! Numbers and units as people read them.

use wearout_core::Discount;

use crate::input::config::Config;
use crate::input::log::printable;

/// `value` to four significant digits, with every digit of its whole part and no trailing zeros.
pub(crate) fn figure(value: f64) -> String {
    let size = value.abs();
    if size == 0.0 {
        return "0".to_owned();
    }
    if !(1e-6..1e12).contains(&size) {
        return format!("{value:.3e}");
    }
    let decimals = (3 - size.log10().floor() as i32).max(0) as usize;
    let text = format!("{value:.decimals$}");
    if decimals == 0 {
        text
    } else {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

/// `value` to two significant digits, for what is known no better.
pub(crate) fn rough(value: f64) -> String {
    match value.abs() {
        ..10.0 => figure(format!("{value:.1e}").parse().unwrap_or(value)),
        _ => figure(value.round()),
    }
}

/// A probability as a percentage. Only certainty gets 0% or 100%.
pub(crate) fn chance(probability: f64) -> String {
    match probability {
        p if p > 0.0 && p < 0.001 => "under 0.1%".to_owned(),
        p if p > 0.999 && p < 1.0 => "over 99.9%".to_owned(),
        p if (0.01..=0.99).contains(&p) || p == 0.0 || p == 1.0 => format!("{:.0}%", 100.0 * p),
        p => format!("{:.1}%", 100.0 * p),
    }
}

/// `count` of a thing whose plural takes an s.
pub(crate) fn counted(count: impl Into<u64>, thing: &str) -> String {
    match count.into() {
        1 => format!("1 {thing}"),
        count => format!("{count} {thing}s"),
    }
}

/// An age or a length of time, with the configuration's label.
pub(crate) fn span(config: &Config, value: f64) -> String {
    match config.time_unit() {
        Some(label) => format!("{} {}", figure(value), printable(label)),
        None => figure(value),
    }
}

/// "per hour" for the label "hours".
pub(crate) fn per_time(config: &Config) -> String {
    let label = printable(config.time_unit().unwrap_or("unit of time"));
    if label.len() > 3 && !label.contains(' ') {
        format!("per {}", singular(&label))
    } else if label.contains(' ') && config.time_unit().is_some() {
        format!("per unit of time ({label})")
    } else {
        format!("per {label}")
    }
}

/// The singular of an English `word`. Any other word stays as it is, but for a final s.
fn singular(word: &str) -> String {
    /// A plural's ending, and the singular's. The first that fits is taken.
    const ENDINGS: [(&str, &str); 13] = [
        ("feet", "foot"),
        ("sorties", "sortie"),
        ("calories", "calorie"),
        ("ies", "y"),
        ("ches", "ch"),
        ("shes", "sh"),
        ("sses", "ss"),
        ("xes", "x"),
        ("zzes", "zz"),
        ("ss", "ss"),
        ("us", "us"),
        ("is", "is"),
        ("s", ""),
    ];
    let replace = |(plural, one): (&str, &str)| match word.strip_suffix(plural) {
        Some(stem) => Some(format!("{stem}{one}")),
        None => Some(word.strip_suffix(&plural.to_uppercase())?.to_owned() + &one.to_uppercase()),
    };
    let one = ENDINGS.into_iter().find_map(replace);
    one.unwrap_or_else(|| word.to_owned())
}

/// A discount's terms, such as "8% per year" or "8% for every 6000 hours of age".
pub(crate) fn interest(config: &Config, discount: &Discount<f64>) -> String {
    let rate = figure(100.0 * discount.rate());
    match discount.per() {
        1.0 => format!("{rate}% {}", per_time(config)),
        per => format!("{rate}% for every {} of age", span(config, per)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_four_digits_and_the_whole_part() {
        let figures = [
            2342.94,
            8_434_593.6,
            6.040_58,
            0.001_677_9,
            2.5,
            9.999_99,
            -12.345_6,
            1e-9,
        ]
        .map(figure);
        assert_eq!(
            figures,
            [
                "2343", "8434594", "6.041", "0.001678", "2.5", "10", "-12.35", "1.000e-9"
            ]
        );
    }

    #[test]
    fn a_unit_of_time_has_its_singular() {
        let plurals = "hours cycles batches washes presses boxes deliveries sorties doses feet \
                       BATCHES Days mois Stunden 시간";
        let singulars = "hour cycle batch wash press box delivery sortie dose foot \
                         BATCH Day mois Stunden 시간";
        for (plural, one) in plurals.split(' ').zip(singulars.split(' ')) {
            assert_eq!(singular(plural), one);
        }
    }

    #[test]
    fn does_not_round_to_certainty() {
        let chances = [0.0, 1e-5, 0.004, 0.43, 0.9977, 0.999_79, 1.0].map(chance);
        assert_eq!(
            chances,
            [
                "0%",
                "under 0.1%",
                "0.4%",
                "43%",
                "99.8%",
                "over 99.9%",
                "100%"
            ]
        );
    }
}
