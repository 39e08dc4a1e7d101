//! Doubts about the words in an event column, and the meanings to offer for them.

use foldhash::HashSet;

use super::{
    ambiguity::Doubt,
    codes::{self, Codes},
    heading::{self, Heading},
    inspection::Inspection,
    table::Value,
    unused,
};
use crate::input::log::{
    cell::event::{OTHERS, key, usual},
    decode::is_error,
    kind::Kind,
    mapping::{Role, syntax},
    printable::quoted,
    spelling::fold,
};

/// With more unknown words than this, a choice covers them with `"*"`.
const MOST_LISTED: usize = 4;

/// Adds to a `doubt` the ways in which the words of a `column` could tell the events.
pub(super) fn offer(seen: &Inspection<'_>, column: usize, doubt: Doubt) -> Doubt {
    let role = (seen.role(Role::Event) != Some(column)).then(|| seen.line_for(Role::Event, column));
    let with = |lines: Vec<String>| role.clone().into_iter().chain(lines);
    let mut keys = HashSet::default();
    let mut words = seen.commonest(column);
    words.retain(|word| word.text.len() <= 100 && keys.insert(key(word.text)));
    if !words.is_empty() && words.iter().all(|word| codes::flag(word.text).is_some()) {
        let is_planned = heading::is_planned(seen.name(column));
        let other = if is_planned { Kind::Running } else { Kind::End };
        return [!is_planned, is_planned]
            .into_iter()
            .fold(doubt, |doubt, fails| {
                let is_failure = |word: &&Value<'_>| codes::flag(word.text) == Some(fails);
                let meaning = |word| {
                    if is_failure(&word) {
                        Kind::Failure
                    } else {
                        other
                    }
                };
                let lines = words
                    .iter()
                    .map(|word| syntax::event(word.text, meaning(word)));
                let when = match words.iter().find(is_failure) {
                    Some(word) => format!("If {} marks a failure", quoted(word.text)),
                    None => "If no row is a failure".to_owned(),
                };
                doubt.choice(when, with(lines.collect()))
            });
    }
    let meaning = |word: &Value<'_>| seen.meaning(column, word.text);
    let (known, unknown): (Vec<&Value<'_>>, Vec<_>) =
        words.iter().partition(|word| meaning(word).is_some());
    let has = |kind| known.iter().any(|word| meaning(word) == Some(kind));
    let lines = |failure: Option<&Value<'_>>, rest: Kind| {
        let mut lines = Vec::from_iter(failure.map(|word| syntax::event(word.text, Kind::Failure)));
        let others = &unknown[lines.len()..];
        if others.len() <= MOST_LISTED {
            lines.extend(others.iter().map(|word| syntax::event(word.text, rest)));
        } else {
            let listed = known.iter().take(20);
            lines.extend(listed.filter_map(|word| Some(syntax::event(word.text, meaning(word)?))));
            lines.push(syntax::event(OTHERS, rest));
        }
        with(lines)
    };
    let all = "If every unknown word is a failure";
    match unknown[..] {
        [] => doubt.choice("If so", lines(None, Kind::Failure)),
        [top, _, ..] if !has(Kind::Failure) && !has(Kind::End) => doubt
            .choice(
                format!("If only {} is a failure", quoted(top.text)),
                lines(Some(top), Kind::Running),
            )
            .choice(all, lines(None, Kind::Failure)),
        _ => doubt
            .choice(all, lines(None, Kind::Failure))
            .choice("If none is", lines(None, Kind::Running)),
    }
}

/// Refuses words of the event column that have no meaning, or that may have another.
pub(super) fn check(seen: &Inspection<'_>, column: usize) -> Result<(), Doubt> {
    let kinds = seen.kinds();
    let is_unknown = |&row: &usize| kinds[row].is_none() && seen.id(row, column) != 0;
    let (mut ids, mut keys) = (HashSet::default(), HashSet::default());
    let rows = (0..seen.len()).filter(is_unknown).filter(|&row| {
        let word = seen.cell(row, column);
        ids.insert(seen.id(row, column)) && !is_error(word) && keys.insert(key(word))
    });
    let rows: Vec<_> = rows.take(12).collect();
    let Some(&first) = rows.first() else {
        return check_letter_c(seen, column);
    };
    let words: Vec<_> = rows
        .iter()
        .map(|&row| quoted(seen.cell(row, column)))
        .collect();
    let is_code = codes::flag(seen.cell(first, column)).is_some();
    let problem = match &words[..] {
        _ if is_code && seen.codes(column) == Codes::Unknown => format!(
            "in a column such as {}, {} is a failure to some programs and not to others",
            seen.setting(column),
            words[0]
        ),
        [word] => format!(
            "the event {word} in column {} is not known",
            seen.setting(column)
        ),
        _ => format!(
            "the events {} in column {} are not known",
            words.join(", "),
            seen.setting(column)
        ),
    };
    let problem = format!(
        "{problem}. The column has {}. [log] events can give a word any of the meanings {}",
        seen.summary(column),
        Kind::MEANINGS
    );
    let mut doubt = offer(
        seen,
        column,
        Doubt::refusal(problem).on_line(seen.line(first)),
    );
    if !seen.stated.columns.contains_key(&Role::Event) {
        for other in unused::columns_of_codes(seen).take(2) {
            let when = format!("If column {} tells the events", seen.setting(other));
            doubt = doubt.choice(when, [seen.line_for(Role::Event, other)]);
        }
        let none = [syntax::column(Role::Event, false)];
        doubt = doubt.choice(
            "If the column tells no events, and every row is a failure",
            none,
        );
    }
    Err(doubt)
}

/// Refuses `C` for "censored" in a column of types without a failure, where it may be "corrective".
fn check_letter_c(seen: &Inspection<'_>, column: usize) -> Result<(), Doubt> {
    let name = seen.name(column);
    let is_type = Heading::of(name) == Heading::Type || fold(name).contains("type");
    let is_open = seen
        .glossary
        .listed("c")
        .or(seen.glossary.others())
        .is_none();
    let has_c = seen
        .texts(column)
        .any(|cell| cell.eq_ignore_ascii_case("c"));
    if !is_type || !is_open || !has_c || seen.has_event(Kind::Failure) {
        return Ok(());
    }
    Err(Doubt::refusal(format!(
        "column {} has \"C\" and no failure",
        seen.setting(column)
    ))
    .choice("For corrective work", [syntax::event("C", Kind::Failure)])
    .choice("For censored", [syntax::event("C", Kind::End)]))
}

/// The doubt about a well-known word to which `"*"` gives another meaning.
pub(super) fn overruled(seen: &Inspection<'_>) -> Option<Doubt> {
    let (column, others) = seen.role(Role::Event).zip(seen.glossary.others())?;
    let (word, own) = seen.values(column).find_map(|word| {
        let is_open = word.text.len() > 2 && seen.glossary.listed(word.text).is_none();
        let own = usual(word.text).filter(|_| is_open)?;
        // That a unit was serviced or seen makes no difference to the count of failures.
        let is_harmless = own == Kind::Maintenance && others != Kind::Failure;
        (own != others && !is_harmless).then_some((word, own))
    })?;
    let problem = format!(
        "{} in column {} is not listed in [log] events, so \"*\" gives it the meaning {}",
        quoted(word.text),
        seen.setting(column),
        others.name()
    );
    let doubt = Doubt::warning("unclear-rows", problem).on_line(word.first_line);
    Some(
        doubt
            .choice("For its usual meaning", [syntax::event(word.text, own)])
            .choice("To keep it so", [syntax::event(word.text, others)]),
    )
}
