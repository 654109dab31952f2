//! 20 desks hand out keys at once: first at 10 visits a second, and then with no pause.
//!
//!     cargo bench --bench load [-- SECONDS [ACCOUNTS [sqlite|postgresql]]]
//!
//! The defaults are 20 seconds for each row, 200,000 accounts and both databases.

use std::{
    env, fs,
    path::Path,
    process::Command,
    sync::Arc,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use futures_util::future::try_join_all;
use infodesk_api::Client;
use infodesk_rules::{number::IdentityNumber, time::SystemClock};
use infodesk_server::practice::Practice;
use infodesk_testbed::{Postgres, PracticeProcess, hand_out_key};
use jiff::{ToSpan, civil::date};
use rand::{RngExt, SeedableRng, rngs::StdRng};
use sqlx::{AnyPool, AssertSqlSafe};
use tempfile::TempDir;
use tokio::time;

const DESKS: u32 = 20;
/// Visits a second, over all desks, at which the latency is measured.
const PACE: u32 = 10;
const REQUESTS_PER_VISIT: usize = 5;

#[tokio::main]
async fn main() -> Result<()> {
    let arguments: Vec<String> = env::args()
        .skip(1)
        .filter(|text| text != "--bench")
        .collect();
    if let [command, database_url, data_dir] = arguments.as_slice()
        && command == "serve"
    {
        return serve(database_url, Path::new(data_dir)).await;
    }
    let seconds = arguments.first().map_or(Ok(20), |text| text.parse())?;
    let span = Duration::from_secs(seconds);
    let accounts = arguments.get(1).map_or(Ok(200_000), |text| text.parse())?;
    let database = arguments.get(2).map(|name| name.to_lowercase());
    let (on_sqlite, on_postgres) = match database.as_deref() {
        None => (true, true),
        Some("sqlite") => (true, false),
        Some("postgresql") => (false, true),
        Some(other) => bail!("the database is sqlite or postgresql, not {other}"),
    };
    sqlx::any::install_default_drivers();
    println!(
        "| Database | Accounts | Offered visits/s | Completed visits/s | p50 ms | p99 ms | Peak MiB |"
    );
    println!("|---|---|---|---|---|---|---|");
    if on_sqlite {
        let dir = TempDir::new()?;
        let url = format!("sqlite:{}/infodesk.db?mode=rwc", dir.path().display());
        measure("SQLite", &url, dir.path(), accounts, span).await?;
    }
    if on_postgres {
        let (dir, postgres) = (TempDir::new()?, Postgres::start()?);
        postgres.make_durable()?;
        let url = postgres.url(&postgres.create_database()?);
        measure("PostgreSQL", &url, dir.path(), accounts, span).await?;
    }
    Ok(())
}

/// The server runs in a process of its own, so that its memory can be told from the desks'.
async fn serve(database_url: &str, data_dir: &Path) -> Result<()> {
    let (listen, clock) = ("127.0.0.1:0".parse()?, Arc::new(SystemClock));
    let practice = Practice::start_on(database_url, data_dir, listen, clock).await?;
    println!("{}", practice.url());
    std::future::pending().await
}

/// Prints the two rows of one database.
async fn measure(name: &str, url: &str, dir: &Path, accounts: u32, span: Duration) -> Result<()> {
    let server = PracticeProcess::start(
        Command::new(env::current_exe()?)
            .args(["serve", url])
            .arg(dir),
    )?;
    let numbers = fill(url, accounts).await?;
    let mut desks = Vec::new();
    for desk in 0..DESKS {
        desks.push(server.sign_in(&format!("Load {desk}")).await?);
    }
    for pace in [Some(PACE), None] {
        let start = Instant::now();
        let work = (0..)
            .zip(&desks)
            .map(|(place, desk)| run_desk(desk, place, &numbers, pace, span));
        let mut latencies = try_join_all(work).await?.concat();
        let visits = latencies.len() / REQUESTS_PER_VISIT;
        let rate = visits as f64 / start.elapsed().max(span).as_secs_f64();
        latencies.sort();
        let percentile = |p: usize| latencies[(latencies.len() - 1) * p / 100].as_secs_f64() * 1e3;
        println!(
            "| {name} | {accounts} | {} | {rate:.1} | {:.1} | {:.1} | {} |",
            pace.map_or("no pause".to_owned(), |pace| pace.to_string()),
            percentile(50),
            percentile(99),
            peak_mebibytes(server.id())?,
        );
    }
    Ok(())
}

/// One desk's visits, and the time of each request. The desks' starts are spread evenly.
async fn run_desk(
    desk: &Client,
    place: u32,
    numbers: &[String],
    pace: Option<u32>,
    span: Duration,
) -> Result<Vec<Duration>> {
    let start = Instant::now();
    let gap = pace.map_or(Duration::ZERO, |pace| Duration::from_secs(1) / pace);
    let mut random = StdRng::seed_from_u64(u64::from(place + DESKS * pace.unwrap_or(0)));
    let mut latencies = Vec::new();
    for due in (0..).map(|round| gap * (place + round * DESKS)) {
        if due >= span || start.elapsed() >= span {
            break;
        }
        time::sleep_until((start + due).into()).await;
        let mut sent = Instant::now();
        let answered = |_: &str| {
            latencies.push(sent.elapsed());
            sent = Instant::now();
        };
        hand_out_key(
            desk,
            &numbers[random.random_range(0..numbers.len())],
            answered,
        )
        .await?;
    }
    Ok(latencies)
}

/// Adds the desks and the students, and gives the students' numbers.
async fn fill(url: &str, accounts: u32) -> Result<Vec<String>> {
    let numbers = (0..accounts)
        .map(unused_number)
        .collect::<Result<Vec<_>>>()?;
    let desks: Vec<String> = (0..DESKS).map(|desk| desk.to_string()).collect();
    let db = AnyPool::connect(url).await?;
    for (table, row, keys) in [
        ("desks (id, name)", "('load-#', 'Load #')", &desks),
        (
            "people (id, number, given_names, surname, sort_name, email, protected)",
            "('#', '#', 'Fictitious', 'Student', 'student #', '#@practice.example', 0)",
            &numbers,
        ),
        ("person_numbers (number, person_id)", "('#', '#')", &numbers),
        (
            "accounts (id, person_id, username, kind, unit, administrator, lifecycle,
                multi_factor_blocked, ever_activated, verified_factors)",
            "('#', '#', 'user#', 'student', 'Students', 0, 'inactive', 0, 0, '[]')",
            &numbers,
        ),
    ] {
        for chunk in keys.chunks(5000) {
            let rows: Vec<String> = chunk.iter().map(|key| row.replace('#', key)).collect();
            let insert = format!("INSERT INTO {table} VALUES {}", rows.join(","));
            sqlx::raw_sql(AssertSqlSafe(insert)).execute(&db).await?;
        }
    }
    if url.starts_with("postgres") {
        // As autovacuum would have done long ago, and would now do in mid-run.
        sqlx::raw_sql("VACUUM ANALYZE people, person_numbers, accounts, desks")
            .execute(&db)
            .await?;
    }
    Ok(numbers)
}

/// BankID bears no interim number, and a made-up personnummer can be someone's. So these are
/// samordningsnummer of people born over a century before such numbers were first given out.
fn unused_number(index: u32) -> Result<String> {
    let born = date(1890, 1, 1).checked_add(i64::from(index / 900).days())?;
    let (month, day) = (born.strftime("%Y%m"), born.day() + 60);
    let stem = format!("{month}{day}{}", 100 + index % 900);
    (0..10)
        .map(|check| format!("{stem}{check}"))
        .find(|text| text.parse::<IdentityNumber>().is_ok())
        .context("no check digit fits")
}

fn peak_mebibytes(process: u32) -> Result<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let line = status.lines().find(|line| line.starts_with("VmHWM:"));
    let kibibytes = line
        .and_then(|line| line.split_whitespace().nth(1))
        .context("no peak")?;
    Ok(kibibytes.parse::<u64>()? / 1024)
}
