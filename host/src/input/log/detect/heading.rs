//! What the name of a column says about it.

use super::codes::Codes;
use crate::input::log::{
    cell::measure::Measure,
    kind::Clock,
    spelling::{among, fold},
};

/// What a column's name suggests. Its cells have the last word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    /// `asset`, `serial number`
    Unit,
    /// `id`, `name`: the unit, if nothing names it better.
    Label,
    /// `age`, `odometer`, `time between failures`, `failure date`
    Clock(Clock),
    /// `time`, `hours`: most likely the age.
    Time,
    /// `current hours`: the age, if nothing else says when.
    Present,
    /// `date closed`: the date, if nothing names it better.
    OtherDate,
    /// `install date`
    Installed,
    /// `purchase date`, `year built`: the installation, in a register that has nothing better.
    Acquired,
    /// `event`, `status`, `censored`
    Event(Codes),
    /// `type`, `code`: the event, if nothing names it better.
    Type,
    /// `value`: the age or the event, whichever is missing.
    Value,
    /// `count`
    Count,
    /// `quantity`: of failures, of parts or of units.
    Quantity,
    /// `notes`, `cost`, or no name at all.
    Aside,
    Unknown,
}

const UNITS: &str = "unit, units, asset, machine, equipment, equip, system, sys, device, engine, \
    pump, compressor, motor, turbine, generator, fan, vehicle, truck, bus, car, aircraft, plane, \
    tail, ship, vessel, locomotive, robot, tool, subject, serial, sn, vin, tag, einheit, anlage, \
    maschine, gerat, pumpe, seriennummer, unite, equipement, pompe, unidad, equipo, maquina, \
    bomba, 설비, 장비";
const LABELS: &str = "id, name, identifier, item, component, object";
/// What may follow or precede a word for a unit.
const NUMBERS: &str = "id, no, nr, num, number, name, code, ref, identifier";

const INTERVALS: &str = "interval, intervals, between, gap, gaps, tbf, interarrival, interfailure";
const METERS: &str = "meter, hourmeter, odometer, odo, counter, smu, hobbs, zahlerstand, compteur";
const AGES: &str = "age, ages, tsn, alter, edad";
const DATES: &str = "date, dates, datetime, timestamp, when, datum, fecha, 날짜, 일자, 日期, 日付";
const TIMES: &str = "time, times, t, ttf, runtime, uptime, usage, life, lifetime, distance, zeit, \
    laufzeit, betriebsstunden, temps, tiempo, 시간";
const PRESENT: &str = "current, present, latest, now, today";
const INSTALLS: &str = "install, installed, installation, commissioned, commissioning";
const ACQUISITIONS: &str = "acquired, acquisition, purchase, purchased, bought, built, build, \
    constructed, construction, manufactured, manufacture, delivered, delivery, laid, startup, baujahr";
const YEARS: &str = "year, yr, jahr";
/// What may go with a word for a time without making it the time of something else.
const OF_THE_EVENT: &str = "event, failure, failures, fail, failed, breakdown, operating, \
    operation, operational, op, running, run, service, flight, total, cumulative, cum, elapsed, \
    accumulated, occurred, occurrence, reading, since, new, and, stamp, utc, thousand, thousands, \
    k, 1000";
/// What makes a time or a unit that of something else.
const ASIDES: &str = "note, notes, comment, comments, remark, remarks, description, details, \
    cost, costs, price, downtime, down, duration, labor, labour, mean, average, mtbf, mttr, \
    technician, operator, by, order, wo, ticket, row, index, unnamed, cause, mode, due, next, \
    bemerkung, kosten";

const EVENTS: &str = "event, events, status, state, action, activity, outcome, ereignis, \
    evenement, evento, estado, 상태";
const TYPES: &str = "type, kind, code, category, class, result, indicator, flag, delta, typ, art, \
    auftragsart";
const COUNTS: &str = "count, counts, n, failures, repairs, freq, frequency, failure count, \
    event count, repair count, number failures, no failures, num failures, n failures, \
    number events, n events, number repairs, anzahl";
const OF_WORK: &str = "work, order, wo, job, record, entry, maintenance, name, is";

impl Heading {
    pub(crate) fn of(name: &str) -> Self {
        if name.len() > 200 {
            return Self::Unknown;
        }
        let (outside, bracketed) = name.split_once(['(', '[']).unwrap_or((name, ""));
        let outside = if outside.is_empty() {
            bracketed
        } else {
            outside
        };
        let numbered = if outside.trim_end().ends_with('#') {
            " no"
        } else {
            ""
        };
        let of_words = |text: &str| Self::of_words((fold(text) + numbered).trim_start());
        // Capitals part the words of `AssetID`, but not those of `uNIT`.
        let heading = match of_words(outside) {
            Self::Unknown => of_words(&part_words(outside)),
            heading => heading,
        };
        match heading {
            Self::Event(usual) => Self::Event(legend(bracketed).unwrap_or(usual)),
            _ => heading,
        }
    }

    fn of_words(name: &str) -> Self {
        match name {
            "" | "no" | "nr" => return Self::Aside,
            "in service date" | "date in service" => return Self::Installed,
            "in service" | "in service since" | "start up date" => return Self::Acquired,
            "time unit" | "time units" => return Self::Aside,
            "s n" => return Self::Unit,
            "value" | "values" => return Self::Value,
            // Parts of a date, or a variable.
            "year" | "month" | "week" | "min" | "s" | "d" | "y" => return Self::Unknown,
            _ => {}
        }
        let words: Vec<_> = name
            .split(' ')
            .filter(|word| !among(word, "of, at, the, in, to, on, or"))
            .collect();
        let name = words.join(" ");
        let any = |list| words.iter().any(|word| among(word, list));
        let is_measure = |word: &&str| Measure::of_word(word).is_some();
        let only = |lists: &[&str], or: &dyn Fn(&&str) -> bool| {
            let listed = |word: &&str| lists.iter().any(|list| among(word, list));
            words.iter().all(|word| listed(word) || or(word))
        };
        let just = |lists: &[&str]| only(lists, &|_| false);
        let is_time = any(TIMES) || words.iter().any(is_measure);

        if among(&name, COUNTS) {
            Self::Count
        } else if among(&name, "quantity, qty, number state") {
            Self::Quantity
        } else if among(&name, "uncensored, not censored") {
            Self::Event(Codes::OneFails)
        } else if any("censored, suspended, suspension") && !is_time {
            Self::Event(Codes::OneEnds)
        } else if any("cens, censor, censoring") && !is_time {
            Self::Event(Codes::Unknown)
        } else if among(
            &name,
            "failure, failed, fail, is failure, failure flag, observed, f s",
        ) || any(EVENTS) && just(&[EVENTS, TYPES, OF_WORK, "failure"])
        {
            Self::Event(Codes::OneFails)
        } else if any(TYPES) && just(&[TYPES, OF_WORK]) {
            Self::Type
        } else if any(ASIDES) {
            Self::Aside
        } else if any(INTERVALS) || any("since") && any("last, previous, prev") {
            Self::Clock(Clock::Interval)
        } else if any(AGES) || is_time && any("since") && (any("new") || any(INSTALLS)) {
            Self::Clock(Clock::Age)
        } else if any(INSTALLS) && just(&[INSTALLS, DATES, YEARS]) {
            Self::Installed
        } else if any(ACQUISITIONS) && just(&[ACQUISITIONS, DATES, YEARS]) {
            Self::Acquired
        } else if any(METERS) && !any(NUMBERS) {
            Self::Clock(Clock::Meter)
        } else if any(DATES) && just(&[DATES, TIMES, OF_THE_EVENT]) {
            Self::Clock(Clock::Date)
        } else if any(DATES) {
            Self::OtherDate
        } else if is_time && only(&[TIMES, OF_THE_EVENT, UNITS], &is_measure) {
            Self::Time
        } else if is_time && only(&[TIMES, OF_THE_EVENT, UNITS, PRESENT], &is_measure) {
            Self::Present
        } else if any(UNITS) && just(&[UNITS, NUMBERS]) {
            Self::Unit
        } else if any(LABELS) && just(&[LABELS, NUMBERS]) {
            Self::Label
        } else {
            Self::Unknown
        }
    }

    /// Whether the column could say when things happened.
    pub(super) fn tells_time(self) -> bool {
        matches!(
            self,
            Self::Clock(_) | Self::Time | Self::Present | Self::OtherDate | Self::Value
        )
    }
}

/// Whether a column's name says that its times are those of today.
pub(super) fn is_present(name: &str) -> bool {
    has_word(name, PRESENT)
}

/// Whether a column's name says that observation begins at its times.
pub(super) fn is_start(name: &str) -> bool {
    let is_since = has_word(name, "since") && !has_word(name, "new, last, previous, prev");
    has_stem(name, "start, tstart, entry, enter, trunc, begin")
        || has_word(
            name,
            "from, left, first, initial, t0, time0, von, debut, inicio, desde",
        )
        || is_since && !has_word(name, INSTALLS)
}

/// Whether a column's name says that observation ends at its times.
pub(super) fn is_stop(name: &str) -> bool {
    has_stem(name, "stop, tstop, exit, follow, censor, suspen")
        || has_word(
            name,
            "end, ends, tend, to, until, last, final, observed, ende, bis, fin",
        )
}

/// Whether a column's name says that the unit went out of service at its times.
pub(super) fn is_retirement(name: &str) -> bool {
    has_stem(
        name,
        "retire, decommis, dispos, scrap, remov, abandon, sold, withdraw",
    )
}

/// Whether "yes" in a column would mean that the row is no failure.
pub(super) fn is_planned(name: &str) -> bool {
    has_word(
        name,
        "preventive, preventative, planned, scheduled, routine, pm",
    )
}

/// Whether a column's name speaks of failures.
pub(super) fn is_about_failures(name: &str) -> bool {
    let name = fold(name);
    let words = ["fail", "fault", "breakdown", "breaks", "repair"];
    words.iter().any(|word| name.contains(word))
}

/// Whether one of a name's words is in a `list`.
pub(super) fn has_word(name: &str, list: &str) -> bool {
    let words = fold(&part_words(name));
    words.split(' ').any(|word| among(word, list))
}

/// Whether one of a name's words begins with one of the `stems`.
pub(super) fn has_stem(name: &str, stems: &str) -> bool {
    let words = fold(&part_words(name));
    let has = |stem: &str| words.split(' ').any(|word| word.starts_with(stem.trim()));
    stems.split(',').any(has)
}

/// The codes that a heading spells out, as in `status (1 = censored)`.
fn legend(text: &str) -> Option<Codes> {
    let text = fold(text);
    let says = |starts: [&str; 3]| starts.iter().any(|start| text.contains(start));
    match (
        says(["1 fail", "0 cens", "0 susp"]),
        says(["0 fail", "1 cens", "1 susp"]),
    ) {
        _ if text.starts_with("fail") || text.starts_with("cens") => Some(Codes::Unknown),
        (true, false) => Some(Codes::OneFails),
        (false, true) => Some(Codes::OneEnds),
        (true, true) => Some(Codes::Unknown),
        (false, false) => None,
    }
}

/// The measure that a column's name gives, in brackets or otherwise.
pub(super) fn measure(name: &str) -> Option<Measure> {
    let bracketed = name.split_once(['(', '[']).map(|(_, inside)| inside);
    bracketed
        .and_then(Measure::of_label)
        .or_else(|| Measure::of_label(&part_words(name)))
}

/// Puts a space wherever a capital follows a small letter.
fn part_words(name: &str) -> String {
    let mut parted = String::new();
    for c in name.chars() {
        if c.is_uppercase() && parted.ends_with(char::is_lowercase) {
            parted.push(' ');
        }
        parted.push(c);
    }
    parted
}

/// Whether a column's name says that it holds places on a map.
pub(super) fn is_position(name: &str) -> bool {
    has_stem(name, "longitud, latitud, coord, easting, northing, geom")
        || has_word(name, "lon, lng, lat, gps")
}
