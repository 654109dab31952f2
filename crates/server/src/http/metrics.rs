//! Prometheus metrics. Their labels are routes, statuses and kinds: never a person or an address.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Instant,
};

use axum::{
    Router,
    extract::{MatchedPath, Request, State},
    http::header,
    middleware::Next,
    response::Response,
    routing::get,
};

use crate::{app::App, failure::Result, store::sql};

const BUCKET_SECONDS: [f64; 7] = [0.025, 0.1, 0.25, 1.0, 2.5, 10.0, f64::INFINITY];

/// Read from the database, so every server gives the same. Each query gives `label` and `value`.
const STORED: [Stored; 6] = [
    Stored {
        name: "events_total",
        help: "Events in the log.",
        label: None,
        query: "SELECT event_seq AS value FROM head",
    },
    Stored {
        name: "outbox_pending",
        help: "Effects that wait for an outside service.",
        label: Some("service"),
        query: "SELECT service AS label, COUNT(*) AS value FROM outbox
                WHERE state = 'pending' GROUP BY service",
    },
    Stored {
        name: "outbox_oldest_timestamp_seconds",
        help: "When the oldest of those was queued, bulk work left out.",
        label: Some("service"),
        query: "SELECT service AS label, MIN(queued_at) / 1000 AS value FROM outbox
                WHERE state = 'pending' AND urgent >= 0 GROUP BY service",
    },
    Stored {
        name: "central_log_backlog",
        help: "Events that the central log has not had yet.",
        label: None,
        query: "SELECT event_seq - position AS value FROM head, cursors WHERE name = 'events'",
    },
    Stored {
        name: "directory_drift",
        help: "Accounts that the directory and Infodesk disagree about.",
        label: Some("kind"),
        query: "SELECT kind AS label, COUNT(*) AS value FROM drift GROUP BY kind",
    },
    Stored {
        name: "directory_compared_timestamp_seconds",
        help: "When the two were last compared.",
        label: None,
        query: "SELECT position / 1000 AS value FROM cursors WHERE name = 'drift'",
    },
];

struct Stored {
    name: &'static str,
    help: &'static str,
    label: Option<&'static str>,
    query: &'static str,
}

/// This server's answers, by route and status.
#[derive(Default)]
pub struct Answers(Mutex<BTreeMap<(String, u16), Histogram>>);

#[derive(Default)]
struct Histogram {
    at_most: [u64; BUCKET_SECONDS.len()],
    seconds: f64,
}

pub fn router(app: Arc<App>, answers: Arc<Answers>) -> Router {
    let show = async move || {
        let stored = stored_lines(&app).await;
        let mut lines = heading("database_up", "gauge", "Whether the database answers.");
        lines.push(format!("infodesk_database_up {}", u8::from(stored.is_ok())));
        lines.extend(stored.unwrap_or_default());
        lines.extend(answers.lines());
        let media_type = [(header::CONTENT_TYPE, "text/plain; version=0.0.4")];
        (media_type, lines.join("\n") + "\n")
    };
    Router::new().route("/metrics", get(show))
}

pub async fn count(State(answers): State<Arc<Answers>>, request: Request, next: Next) -> Response {
    // The route's pattern, since the address can hold a token or an id.
    let route = request.extensions().get().map(MatchedPath::as_str);
    let route = route.unwrap_or("other").to_owned();
    let start = Instant::now();
    let response = next.run(request).await;
    let seconds = start.elapsed().as_secs_f64();
    let mut histograms = answers.histograms();
    let histogram = (histograms.entry((route, response.status().as_u16()))).or_default();
    histogram.seconds += seconds;
    for (count, bound) in histogram.at_most.iter_mut().zip(BUCKET_SECONDS) {
        *count += u64::from(seconds <= bound);
    }
    response
}

impl Answers {
    fn histograms(&self) -> MutexGuard<'_, BTreeMap<(String, u16), Histogram>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn lines(&self) -> Vec<String> {
        let name = "http_request_duration_seconds";
        let mut lines = heading(name, "histogram", "Requests that this server has answered.");
        for ((route, status), Histogram { at_most, seconds }) in self.histograms().iter() {
            let labels = format!(r#"route="{route}",status="{status}""#);
            for (count, bound) in at_most.iter().zip(BUCKET_SECONDS) {
                let bound = bound.to_string().replace("inf", "+Inf");
                lines.push(format!(
                    r#"infodesk_{name}_bucket{{{labels},le="{bound}"}} {count}"#
                ));
            }
            let [.., total] = at_most;
            lines.push(format!("infodesk_{name}_sum{{{labels}}} {seconds}"));
            lines.push(format!("infodesk_{name}_count{{{labels}}} {total}"));
        }
        lines
    }
}

async fn stored_lines(app: &App) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    for Stored {
        name,
        help,
        label,
        query,
    } in STORED
    {
        let kind = if name.ends_with("_total") {
            "counter"
        } else {
            "gauge"
        };
        lines.extend(heading(name, kind, help));
        for row in sql(query).all(&mut app.read()).await? {
            let labels = match label {
                Some(label) => format!(r#"{{{label}="{}"}}"#, row.get::<String>("label")?),
                None => String::new(),
            };
            lines.push(format!(
                "infodesk_{name}{labels} {}",
                row.get::<i64>("value")?
            ));
        }
    }
    Ok(lines)
}

fn heading(name: &str, kind: &str, help: &str) -> Vec<String> {
    vec![
        format!("# HELP infodesk_{name} {help}"),
        format!("# TYPE infodesk_{name} {kind}"),
    ]
}
