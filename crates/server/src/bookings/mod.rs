//! Booked video meetings (E7).

mod calendar;

use infodesk_api::{
    ErrorCode, Nothing,
    bookings::{
        Book, Booking, BookingDay, BookingStatus, Bookings, CancelBooking, GetCalendarFile,
        ListBookings, MarkNoShow, Meeting, MoveBooking, NewBooking, TextFile,
    },
    events::EventKind,
};
use infodesk_rules::{
    staff::{Duty, Operator},
    time::Moment,
};
use jiff::{
    SignedDuration,
    civil::{Date, Time},
};
use serde_json::json;
use url::Url;

use crate::{
    accounts::Account,
    app::App,
    failure::{Failure, Result},
    fields,
    http::{Call, Routes},
    keys::new_id,
    log::Event,
    store::{Db, Row, Tx, sql, word},
};

const MINUTES: std::ops::RangeInclusive<u32> = 5..=120;
const MAX_LINK: usize = 1000;
const MOST_LISTED: usize = 500;

pub struct StoredBooking {
    id: String,
    pub account_id: String,
    slot: Slot,
    status: BookingStatus,
    /// Lets a calendar replace the entry that it has.
    revision: u32,
}

struct Slot {
    starts_at: Moment,
    minutes: u32,
    link: String,
}

pub fn routes(routes: &mut Routes) {
    routes.add(ListBookings, list);
    routes.add(Book, book);
    routes.add(MoveBooking, move_booking);
    routes.add(CancelBooking, cancel);
    routes.add(MarkNoShow, mark_no_show);
    routes.add(GetCalendarFile, calendar_file);
}

async fn list(call: Call, day: BookingDay) -> Result<Bookings> {
    let operator = call.may(Duty::ServeVisitors)?;
    let (app, db) = (&call.app, &mut call.app.read());
    let given = day.date.unwrap_or_default();
    let date = fields::if_given(&given, |text| {
        fields::coming_date("date", text, app.today())
    })?;
    let date = date.unwrap_or_else(|| app.today());
    let stored =
        sql("SELECT * FROM bookings WHERE starts_at BETWEEN $1 AND $2 ORDER BY starts_at, id")
            .bind(local(app, date, Time::MIN)?)
            .bind(local(app, date, Time::MAX)?)
            .map(db, StoredBooking::from_row)
            .await?;
    let mut bookings = Vec::new();
    for booking in stored {
        if bookings.len() == MOST_LISTED {
            break;
        }
        let account = Account::get(db, &booking.account_id).await?;
        if account.reached_by(operator).is_ok() {
            bookings.push(booking.view(&account));
        }
    }
    Ok(Bookings {
        date: date.to_string(),
        bookings,
    })
}

async fn book(call: Call, new: NewBooking) -> Result<Booking> {
    let operator = call.may(Duty::ServeVisitors)?;
    let slot = Slot::parse(&call.app, &new.meeting)?;
    let mut tx = call.begin().await?;
    let account = Account::reached(&mut tx, &new.account_id, operator).await?;
    let booking = StoredBooking {
        id: new_id(),
        account_id: account.id.clone(),
        slot,
        status: BookingStatus::Booked,
        revision: 0,
    };
    booking.record(tx, &account, EventKind::MeetingBooked).await
}

async fn move_booking(call: Call, meeting: Meeting) -> Result<Booking> {
    let (tx, mut booking, account) = begin(&call).await?;
    booking.slot = Slot::parse(&call.app, &meeting)?;
    booking.record(tx, &account, EventKind::MeetingMoved).await
}

async fn cancel(call: Call, _: Nothing) -> Result<Booking> {
    let (tx, mut booking, account) = begin(&call).await?;
    booking.status = BookingStatus::Cancelled;
    booking
        .record(tx, &account, EventKind::MeetingCancelled)
        .await
}

async fn mark_no_show(call: Call, _: Nothing) -> Result<Booking> {
    let (tx, mut booking, account) = begin(&call).await?;
    if !tx.now.has_reached(booking.slot.starts_at) {
        return Err(ErrorCode::BookingNotBegun.into());
    }
    booking.status = BookingStatus::NoShow;
    booking.record(tx, &account, EventKind::MeetingMissed).await
}

async fn calendar_file(call: Call, _: Nothing) -> Result<TextFile> {
    let operator = call.may(Duty::ServeVisitors)?;
    let (booking, _) = StoredBooking::reached(&mut call.app.read(), &call.id, operator).await?;
    Ok(calendar::file(&call.app, &booking))
}

async fn begin(call: &Call) -> Result<(Tx, StoredBooking, Account)> {
    let operator = call.may(Duty::ServeVisitors)?;
    let mut tx = call.begin().await?;
    let (mut booking, account) = StoredBooking::reached(&mut tx, &call.id, operator).await?;
    booking.is_open()?;
    booking.revision += 1;
    Ok((tx, booking, account))
}

fn local(app: &App, date: Date, time: Time) -> Result<Moment> {
    let instant = app.site.zone.to_timestamp(date.to_datetime(time));
    instant
        .map(Moment)
        .map_err(|_| Failure::in_field(ErrorCode::DateInvalid, "date"))
}

impl Slot {
    fn parse(app: &App, meeting: &Meeting) -> Result<Self> {
        let date = fields::coming_date("date", &meeting.date, app.today())?;
        let time = fields::required("time", &meeting.time, fields::SHORT)?.replace('.', ":");
        let time = Time::strptime("%H:%M", time)
            .map_err(|_| fields::invalid("time", "write it as HH:MM"))?;
        let starts_at = local(app, date, time)?;
        // The minute that is running can still be booked.
        if app
            .now()
            .has_reached(starts_at + SignedDuration::from_mins(1))
        {
            return Err(Failure::in_field(ErrorCode::BookingInPast, "time"));
        }
        if !MINUTES.contains(&meeting.minutes) {
            return Err(fields::invalid(
                "minutes",
                format_args!("it must be in {MINUTES:?}"),
            ));
        }
        let link = Url::parse(&fields::required("link", &meeting.link, MAX_LINK)?).ok();
        let link = link.filter(|link| link.scheme() == "https");
        let link = link.ok_or_else(|| fields::invalid("link", "it must be an https address"))?;
        Ok(Self {
            starts_at,
            minutes: meeting.minutes,
            link: link.into(),
        })
    }
}

impl StoredBooking {
    pub async fn get(db: &mut Db, id: &str) -> Result<Self> {
        Self::from_row(
            &sql("SELECT * FROM bookings WHERE id = $1")
                .bind(id)
                .one(db)
                .await?,
        )
    }

    pub async fn reached(db: &mut Db, id: &str, operator: &Operator) -> Result<(Self, Account)> {
        let booking = Self::get(db, id).await?;
        let account = Account::reached(db, &booking.account_id, operator).await?;
        Ok((booking, account))
    }

    /// A meeting may begin early or late, but on its day.
    pub fn can_begin(&self, app: &App) -> Result {
        self.is_open()?;
        if app.site.today(self.slot.starts_at) != app.today() {
            return Err(ErrorCode::BookingNotToday.into());
        }
        Ok(())
    }

    pub fn is_open(&self) -> Result<(), ErrorCode> {
        (self.status == BookingStatus::Booked)
            .then_some(())
            .ok_or(ErrorCode::BookingNotOpen)
    }

    pub async fn mark_held(tx: &mut Tx, id: &str) -> Result {
        sql("UPDATE bookings SET status = 'held' WHERE id = $1 AND status = 'booked'")
            .bind(id)
            .run(tx)
            .await
    }

    async fn record(self, mut tx: Tx, account: &Account, kind: EventKind) -> Result<Booking> {
        sql(
            "INSERT INTO bookings (id, account_id, starts_at, minutes, link, status, revision)
             VALUES ($1, $2, $3, $4, $5, $6, $7)
             ON CONFLICT (id) DO UPDATE
             SET starts_at = $3, minutes = $4, link = $5, status = $6, revision = $7",
        )
        .bind(&self.id)
        .bind(&self.account_id)
        .bind(self.slot.starts_at)
        .bind(self.slot.minutes)
        .bind(&self.slot.link)
        .bind(word(&self.status))
        .bind(self.revision)
        .run(&mut tx)
        .await?;
        let facts = json!({ "booking_id": self.id, "starts_at": self.slot.starts_at });
        Event::new(kind)
            .about(&account.id)
            .facts(facts)
            .log(&mut tx)
            .await?;
        tx.commit().await?;
        Ok(self.view(account))
    }

    fn view(self, account: &Account) -> Booking {
        Booking {
            id: self.id,
            account: account.summary(),
            starts_at: self.slot.starts_at,
            minutes: self.slot.minutes,
            link: self.slot.link,
            status: self.status,
        }
    }

    fn from_row(row: &Row) -> Result<Self> {
        Ok(Self {
            id: row.get("id")?,
            account_id: row.get("account_id")?,
            slot: Slot {
                starts_at: row.get("starts_at")?,
                minutes: row.get("minutes")?,
                link: row.get("link")?,
            },
            status: row.word("status")?,
            revision: row.get("revision")?,
        })
    }
}
