//! How the advice moved as events came in: the log is cut off at a row of times, and asked again.

use maud::Markup;
use wearout_core::{Event, Evidence, Planner};

use super::{evenly, timed};
use crate::Fleet;
use crate::compute::analysis::{Analysis, believe, blank_boxed};
use crate::compute::fleet::{FleetModel, Member, Members};
use crate::compute::trust::planning_work;
use crate::input::config::MAX_CELLS;
use crate::input::log::{History, Log, iso_date};
use crate::output::plot::{Chart, Ink};
use crate::progress::Progress;

/// The evenly spaced cuts of a small log, and of the largest.
const CUTS: (f64, f64) = (60.0, 6.0);
/// Roughly the nanoseconds that all cuts together may take.
const BUDGET: f64 = 2e9;

/// One time for the whole fleet, counted in the unit of ages.
#[derive(Clone, Copy)]
enum Clock {
    /// The time run under each name, as if all had begun together.
    Running,
    /// The calendar, from the moment `origin`, in seconds since 1970.
    Calendar { origin: f64, seconds_per_age: f64 },
}

impl Clock {
    fn of(log: &Log) -> Self {
        Self::calendar(log).unwrap_or(Self::Running)
    }

    /// `None` unless every unit is dated, and one life has two ages to set the clock by.
    fn calendar(log: &Log) -> Option<Self> {
        let mut longest = (0.0, 0.0);
        for history in log.units() {
            let mut previous: Option<(&Event<f64>, f64)> = None;
            for (event, moment) in history.events().iter().zip(history.moments()?) {
                if let Some((before, then)) = previous.replace((event, moment))
                    && !matches!(before, Event::Replacement(_))
                    && event.age() - before.age() > longest.0
                {
                    longest = (event.age() - before.age(), moment - then);
                }
            }
        }
        let seconds_per_age = Some(longest.1 / longest.0).filter(|&seconds| seconds > 0.0)?;
        let birth = |history: History<'_>| {
            Some(history.moments()?.next()? - history.events().first()?.age() * seconds_per_age)
        };
        Some(Self::Calendar {
            origin: log.units().filter_map(birth).reduce(f64::min)?,
            seconds_per_age,
        })
    }

    /// Each of `history`'s events, with its time.
    fn times<'a>(self, history: History<'a>) -> impl Iterator<Item = (Event<f64>, f64)> + 'a {
        let (mut moments, mut born) = (history.moments(), 0.0);
        history.events().iter().map(move |&event| {
            let time = match (self, moments.as_mut().and_then(Iterator::next)) {
                (
                    Self::Calendar {
                        origin,
                        seconds_per_age,
                    },
                    Some(moment),
                ) => (moment - origin) / seconds_per_age,
                _ => born + event.age(),
            };
            if let Event::Replacement(_) = event {
                born = time;
            }
            (event, time)
        })
    }
}

/// What the log had to say at one time.
struct Then {
    time: f64,
    /// `None` to keep running.
    age: Option<f64>,
    wear_out: f64,
}

/// `None` if there is nothing to learn, or to learn from.
pub(super) fn figure(analysis: &Analysis<'_>, progress: &Progress) -> Option<Markup> {
    if analysis.config.prior().known_process().is_some() {
        return None;
    }
    let clock = Clock::of(analysis.log);
    let (times, failures) = cuts(analysis, clock)?;
    let start = starting_evidence(analysis)?;
    let answers = (1..).zip(&times).filter_map(|(done, &time)| {
        let then = ask(analysis, &start, clock, time);
        progress.set(done, Some(times.len() as u64));
        then
    });
    let answers: Vec<Then> = answers.collect();
    let now = answers.last()?;

    let (x_label, order) = match clock {
        Clock::Running if analysis.log.units().len() == 1 => ("running time".to_owned(), ""),
        Clock::Running => (
            "running time".to_owned(),
            "The units are taken to have started together.",
        ),
        Clock::Calendar { origin, .. } => (
            format!("time since {}", iso_date(origin + 0.5)?),
            "Events count in the order of their dates.",
        ),
    };
    let x_label = timed(analysis.config, &x_label);
    let (chart, caption) = match now.age {
        Some(latest) => (
            ages(
                &answers,
                latest,
                Chart::new(x_label, timed(analysis.config, "advised age")),
            ),
            "Advice that has settled is easier to trust.",
        ),
        None => (
            Chart::new(x_label, "probability of wear-out")
                .y_range(0.0..1.05)
                .line(
                    "",
                    Ink::Blue,
                    answers.iter().map(|then| (then.time, then.wear_out)),
                ),
            "The advice is now to keep running, so this shows the case for wear-out.",
        ),
    };
    let at_failure = |then: &&Then| failures.contains(&then.time);
    let height = |then: &Then| now.age.map_or(Some(then.wear_out), |_| then.age);
    let marks = answers.iter().filter(at_failure);
    let chart = chart
        .dots(
            "a failure",
            Ink::Orange,
            marks.filter_map(|then| Some((then.time, height(then)?))),
        )
        .x_range(0.0..now.time);
    let controllers = if start.oldest_age() > 0.0 {
        " The controllers' evidence has no dates, so it counts from the start."
    } else {
        ""
    };
    Some(chart.figure(
        "How the advice moved as events came in",
        &format!("{caption} {order}{controllers}"),
    ))
}

/// Plots the advised ages, up to a few times the `latest`, and shades where there was none.
fn ages(answers: &[Then], latest: f64, mut chart: Chart) -> Chart {
    let highest = answers.iter().filter_map(|t| t.age).fold(0.0, f64::max);
    chart = chart.y_range(0.0..1.15 * highest.min(4.0 * latest));
    let mut labels = ["keep running"].into_iter();
    for run in answers.chunk_by(|a, b| a.age.is_some() == b.age.is_some()) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        chart = if first.age.is_some() {
            chart.line(
                "",
                Ink::Blue,
                run.iter().filter_map(|t| Some((t.time, t.age?))),
            )
        } else {
            let next = answers.iter().find(|then| then.time > last.time);
            let span = first.time..next.unwrap_or(last).time;
            chart.span(labels.next().unwrap_or_default(), Ink::Green, span)
        };
    }
    chart
}

/// The times to ask at, and those of them that are failures. A log with few failures is also asked
/// just before and at each, which is where the advice jumps.
fn cuts(analysis: &Analysis<'_>, clock: Clock) -> Option<(Vec<f64>, Vec<f64>)> {
    let events = || analysis.log.units().flat_map(|unit| clock.times(unit));
    let cells = f64::from(analysis.evidence.grid().cells());
    let (mut end, mut work) = (0.0_f64, 100.0 * cells * planning_work(analysis.config));
    let per_cell = analysis.log.first_maintenance().map_or(0.0, |_| 10.0);
    for (event, time) in events() {
        end = end.max(time);
        work += match event {
            Event::Failure(_) => 40.0 + per_cell * cells,
            _ => 200.0 + 4.0 * cells,
        };
    }
    if analysis.fleet_model.is_some() {
        // It takes a few passes over the log, and many nodes for each shape that matters.
        work = 3.0 * work + 1e6 * cells.min(100.0);
    }
    let affordable = BUDGET / work;
    let mut times: Vec<f64> = evenly(0.0, end, affordable.clamp(CUTS.1, CUTS.0) as u32).collect();
    let mut failures = Vec::new();
    if f64::from(analysis.evidence.failures()) <= CUTS.0 && affordable >= 3.0 * CUTS.0 {
        let failed = events().filter(|(event, _)| matches!(event, Event::Failure(_)));
        failures.extend(failed.map(|(_, time)| time));
        times.extend(
            failures
                .iter()
                .flat_map(|&time| [time * (1.0 - 1e-6), time]),
        );
    }
    times.sort_by(f64::total_cmp);
    times.dedup();
    (end > 0.0).then_some((times, failures))
}

/// What is known before the log's first event: the controllers' evidence, if there is any.
fn starting_evidence(analysis: &Analysis<'_>) -> Option<Box<Evidence<f64, MAX_CELLS>>> {
    let config = analysis.config;
    match analysis.fleet {
        Some(fleet) => fleet.evidence(config).ok(),
        None => blank_boxed(config).ok(),
    }
}

/// The advice from all that was known at `time`, which includes running without a failure so far.
fn ask(
    analysis: &Analysis<'_>,
    start: &Evidence<f64, MAX_CELLS>,
    clock: Clock,
    time: f64,
) -> Option<Then> {
    let config = analysis.config;
    let histories = analysis
        .log
        .units()
        .map(|history| until(clock, history, time));
    let belief = if let Some(variation) = config.variation() {
        let histories: Vec<_> = histories.collect();
        let dumps = analysis.fleet.into_iter().flat_map(Fleet::dumps);
        let list = histories.iter().map(|events| Member::Unnamed(events));
        let list = list.chain(dumps.map(Member::Controller)).collect();
        let members = Members::new(config, list, analysis.evidence.oldest_age());
        FleetModel::new(members, variation)
            .ok()?
            .average_unit()
            .ok()?
    } else {
        let mut evidence = start.clone();
        for events in histories {
            events
                .into_iter()
                .try_for_each(|event| evidence.record(event))
                .ok()?;
            evidence
                .record(Event::Replacement(evidence.unit().age()))
                .ok()?;
        }
        believe(config, &evidence).ok()?
    };
    let plan = Planner::new(&belief, config.policy()).ok()?.best().ok()?;
    Some(Then {
        time,
        age: plan.replace_at_age(),
        wear_out: belief.wear_out_probability(),
    })
}

/// The events of `history` up to `time`, with the age that it had reached by then.
fn until(clock: Clock, history: History<'_>, time: f64) -> Vec<Event<f64>> {
    let mut events: Vec<Event<f64>> = Vec::new();
    for (event, at) in clock.times(history) {
        if at <= time {
            events.push(event);
            continue;
        }
        let reached = event.age() - (at - time);
        let known = events
            .last()
            .filter(|last| !matches!(last, Event::Replacement(_)));
        // An age within rounding of 0 would be refused, and adds nothing.
        if !matches!(event, Event::Start(_)) && reached > known.map_or(1e-18, Event::age) {
            events.push(Event::Age(reached));
        }
        break;
    }
    events
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Config;

    #[test]
    fn a_cut_gives_the_advice_of_the_log_as_it_stood() {
        let config = "time_unit = 'days'
            prior = { kind = 'gamma-beta', reference_age = 10, expected_failures = 2, strength = 1 }
            costs = { replacement = 9, repair = 1 }";
        let config: Config = config.parse().unwrap();
        let read = |rows: &str| {
            let text = rows.replace(' ', "\n").replace('@', "2024-01-");
            Log::parse("log.csv", text.as_bytes(), config.log_options()).unwrap()
        };
        let then = read("unit,age,event A,4,failure A,10,replacement A,3,failure A,5,end B,8,end");
        let want = crate::advise(&config, &then)
            .unwrap()
            .plan()
            .replace_at_age();
        for whole in [
            "unit,age,event A,4,failure A,10,replacement A,3,failure A,9,failure A,9,end \
             B,8,end B,20,start B,22,failure B,25,end",
            "unit,date,event A,@01,install A,@05,failure A,@11,replacement A,@14,failure A,@30,end \
             B,@08,install B,@20,failure B,@30,end C,@21,install C,@30,end",
        ] {
            let log = read(whole);
            let analysis = Analysis::new(&config, &log, None).unwrap();
            let start = starting_evidence(&analysis).unwrap();
            let got = ask(&analysis, &start, Clock::of(&log), 15.0).unwrap().age;
            assert!((got.unwrap() / want.unwrap() - 1.0).abs() < 1e-9, "{whole}");
        }
    }
}
