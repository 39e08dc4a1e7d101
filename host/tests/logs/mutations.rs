//! Logs with random damage: a quick, seeded stand-in for the fuzzer.

use rand::{RngExt, SeedableRng, rngs::ChaCha8Rng, seq::IndexedRandom};
use wearout::{Log, LogOptions};

use crate::{
    promises,
    support::{PLAIN, sketch},
    xlsx::{sheet, workbook},
};

const SEEDS: [&str; 8] = [
    PLAIN,
    "Title\n\nPump;Meter (h);Count;Status\nP1;1.480,5;2;fail\nP1;2.400;;replaced\nP1;2 500;0;end\n",
    "asset,date,event\na,17/03/2015 08:00,install\na,1 Apr 2016,PM\na,42900,replacement\na,2019-01-01T10:00+01:00,F\n",
    "id\tinterval\tcensored\n1\t5\t0\n1\t0\t0\n1\t2\t1\n",
    "v,768,start\nv,900,\"fail\"\nv,1175,end\nv,1175,start\nv,1300,end\n",
    "640\n1600\n2020.5\n",
    "Order type,Asset,Year installed,Date,Status\nCM,p,1987,2020-01-05,done\nPM,p,1987,2021-03-09,void\n",
    "id,entry,time,event,size\na,1,5,1,1\nb,2,7,0,30\n",
];

const PIECES: &str =
    "\n|\r|,|;|\t| |\"|#|.|-|:|0|1|e99|é|\0|\u{feff}|install|start|end|replacement|age|date";

fn damage(bytes: &mut Vec<u8>, rng: &mut ChaCha8Rng) {
    let pieces: Vec<_> = PIECES.split('|').collect();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..8));
        let new = match rng.random_range(0..4) {
            0 => vec![rng.random()],
            1 => bytes[rng.random_range(0..=start)..end].to_vec(),
            _ => pieces.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, new);
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn damaged_logs_are_read_soundly_or_refused() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let options = LogOptions::default().with_time_unit("hours");
    let book = workbook(&[("Log", sheet(PLAIN))]);
    for seed in SEEDS.map(str::as_bytes).into_iter().chain([&book[..]]) {
        assert!(promises::check(seed, &options));
        let read = (0..400).filter(|_| {
            let mut bytes = seed.to_vec();
            damage(&mut bytes, &mut rng);
            promises::check(&bytes, &options)
        });
        // Some damage is harmless and some is not, so a reader that refuses or takes all has a fault.
        let (read, least) = (read.count(), if seed == book { 1 } else { 20 });
        assert!((least..380).contains(&read), "{read}");
    }
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn the_order_of_meter_rows_never_matters() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let events = [
        "failure",
        "failure",
        "maintenance",
        "replacement",
        "start",
        "end",
        "install",
    ];
    let mut read = 0;
    for _ in 0..1000 {
        let row = |_| {
            format!(
                "a,{},{}\n",
                rng.random_range(0..4),
                events.choose(&mut rng).unwrap()
            )
        };
        let mut rows: Vec<_> = (0..5).map(row).collect();
        let mut outcome = || {
            rows.reverse();
            let text = format!("unit,meter,event\n{}", rows.concat());
            read += usize::from(promises::check(text.as_bytes(), &LogOptions::default()));
            Log::parse("log.csv", text.as_bytes(), &LogOptions::default())
                .ok()
                .map(|log| sketch(&log))
        };
        assert_eq!(outcome(), outcome());
    }
    assert!(read > 500, "{read}");
}

#[test]
fn damaged_sheets_are_read_soundly_or_refused() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let options = LogOptions::default().with_time_unit("hours");
    let rows = sheet("unit,date,event\na,43831@,install\na,43832.5@,failure")
        + r#"<row r="9"><c r="A9" t="b"><v>1</v></c><c r="B9" s="1"><v>43833</v></c><c r="C9" t="str"><v>install</v></c></row>"#;
    assert!(promises::check(
        &workbook(&[("Log", rows.clone())]),
        &options
    ));
    let mut read = 0;
    for _ in 0..200 {
        let mut xml = rows.clone().into_bytes();
        damage(&mut xml, &mut rng);
        let xml = String::from_utf8_lossy(&xml).into_owned();
        read += usize::from(promises::check(&workbook(&[("Log", xml)]), &options));
    }
    assert!((5..190).contains(&read), "{read}");
}

#[test]
#[ignore = "slow: tests/run runs it"]
fn any_mapping_reads_a_damaged_table_soundly_or_refuses_it() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let seeds = [
        "unit,start,stop,event,part,size\na,1,5,1,x,2\na,5,9,0,y,2\nb,0,3,replacement,x,1\nb,1,2,1,,1\n",
        "unit,installed,date,event,part\na,2019,2020-02-01,failure,x\na,,2021-05-01,replacement,y\nb,2020-01-01,2022-01-01,PM,x\n",
        "unit,end,t1,t2\na,9,1,5\nb,4,,\n",
    ];
    for table in promises::MAPPINGS {
        let options = crate::support::options(table).with_time_unit("days");
        let mut read = 0;
        for seed in seeds.iter().cycle().take(150) {
            let mut bytes = seed.as_bytes().to_vec();
            damage(&mut bytes, &mut rng);
            read += usize::from(promises::check(&bytes, &options));
        }
        assert!((1..150).contains(&read), "{table}: {read}");
    }
}
