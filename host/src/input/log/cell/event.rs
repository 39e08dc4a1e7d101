//! The words and codes of an event column.

use std::{collections::BTreeMap, sync::LazyLock};

use crate::input::log::{
    kind::Kind,
    spelling::{among, fold, narrow},
};

/// The words of each kind, folded. Those that could mean two things, such as `inspection`,
/// `overhaul` and `stop`, are left for the user to settle.
const WORDS: [(Kind, &str); 8] = [
    (
        Kind::Failure,
        "failure, failures, fail, failed, f, fault, breakdown, break down, broke down, broken, \
         repair, repairs, repaired, minimal repair, corrective, corrective maintenance, \
         corrective repair, cm, unscheduled maintenance, unplanned maintenance, \
         unscheduled repair, unplanned repair, emergency repair, emergency maintenance, em, \
         ausfall, storung, reparatur, panne, defaillance, reparation, fallo, falla, averia, \
         reparacion, 고장, 故障",
    ),
    (
        Kind::Maintenance,
        "maintenance, maint, maintained, pm, preventive, preventative, preventive maintenance, \
         preventative maintenance, planned maintenance, scheduled maintenance, service, \
         serviced, servicing, scheduled service, annual service, routine service, \
         routine maintenance, wartung, entretien, mantenimiento",
    ),
    (
        Kind::Replacement,
        "replacement, replace, replaced, unit replaced, unit replacement, renewal, renewed, \
         austausch, ersatz, remplacement, reemplazo",
    ),
    (
        Kind::End,
        "end, ended, end of observation, end of study, end of test, end of data, last seen, \
         suspended, suspension, suspend, susp, s, censored, censor, censoring, cens, c, \
         right censored, survived, ende, fin",
    ),
    (
        Kind::Retired,
        "retired, retirement, scrapped, decommissioned, disposed, written off, verschrottet",
    ),
    (
        Kind::Running,
        "running, still running, operating, working, alive, age, meter reading",
    ),
    (
        Kind::Start,
        "start, started, begin, start of observation, resume, resumed, beginn, debut, inicio",
    ),
    (
        Kind::Install,
        "install, installed, installation, commissioned, commissioning, new, put into service, \
         inbetriebnahme, einbau, mise en service, instalacion",
    ),
];

static USUAL: LazyLock<BTreeMap<&str, Kind>> = LazyLock::new(|| {
    let entries = |(kind, words): (Kind, &'static str)| {
        let words = words.split(',');
        words.map(move |word| (word.trim_ascii_start(), kind))
    };
    WORDS.into_iter().flat_map(entries).collect()
});

/// What yes and no, or 1 and 0, mean in a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::input::log) enum Codes {
    /// As under `status`: 1 is a failure, and 0 or -1 the end.
    OneFails,
    /// As under `censored`: 1 is the end, and 0 a failure.
    OneEnds,
    /// As under `cens`, which some programs use one way and some the other.
    Unknown,
}

/// The meanings that the user has given to words, over the usual ones.
pub(in crate::input::log) struct Glossary<'a> {
    stated: &'a BTreeMap<String, Kind>,
    folded: BTreeMap<String, Kind>,
}

impl<'a> Glossary<'a> {
    pub(in crate::input::log) fn new(stated: &'a BTreeMap<String, Kind>) -> Self {
        let folded = stated
            .iter()
            .map(|(word, &kind)| (key(word), kind))
            .collect();
        Self { stated, folded }
    }

    /// What the user has said that `word` means.
    pub(in crate::input::log) fn stated(&self, word: &str) -> Option<Kind> {
        let exact = self.stated.get(word);
        exact.or_else(|| self.folded.get(&key(word))).copied()
    }

    pub(in crate::input::log) fn meaning(&self, word: &str, codes: Codes) -> Option<Kind> {
        self.stated(word).or_else(|| usual(&key(word), codes))
    }
}

/// Whether a status says that the job was never done.
pub(in crate::input::log) fn is_cancelled(status: &str) -> bool {
    const STATUSES: [&str; 10] = [
        "cancelled",
        "canceled",
        "cancel",
        "can",
        "cncl",
        "void",
        "voided",
        "duplicate",
        "deleted",
        "storniert",
    ];
    STATUSES
        .iter()
        .any(|word| status.eq_ignore_ascii_case(word))
}

/// What the spellings of one word have in common: `Failure.` is `failure`, and `1.0` is `1`.
pub(in crate::input::log) fn key(word: &str) -> String {
    if let Ok(code) = narrow(word).replace(',', ".").parse::<f64>() {
        return (code + 0.0).to_string();
    }
    Some(fold(word))
        .filter(|key| !key.is_empty())
        .unwrap_or_else(|| word.to_owned())
}

fn usual(key: &str, codes: Codes) -> Option<Kind> {
    let (yes, no) = (among(key, "1, yes, y, true"), among(key, "0, no, n, false"));
    match codes {
        Codes::OneFails if yes => Some(Kind::Failure),
        Codes::OneFails if no || key == "-1" => Some(Kind::End),
        Codes::OneEnds if yes || key == "t" => Some(Kind::End),
        Codes::OneEnds if no => Some(Kind::Failure),
        _ => USUAL.get(key).copied(),
    }
}
