//! roDateTime and roTimespan. The local time zone is UTC.

use std::cell::Cell;
use std::time::Duration;

use rethrow_core::exception::Outcome;
use rethrow_core::value::{Object, Value};
use rethrow_core::vm::Vm;
use time::{Date, Month, UtcDateTime};

use super::arguments::{integer, number, optional, text, this};
use super::{Builtin, Builtins};
use crate::semantics::Number;

pub(super) const IF_DATE_TIME: Builtins = &[
    MARK,
    Builtin::new("AsDateString", 1, 1, |_, it| {
        Ok(date_string(moment(it)?, &text(&it[1])?).into())
    }),
    Builtin::new("AsDateStringNoParam", 0, 0, |_, it| {
        Ok(date_string(moment(it)?, "long-date").into())
    }),
    Builtin::new("AsSeconds", 0, 0, |_, it| {
        Ok(Number::Integer(moment(it)?.unix_timestamp() as i32).into())
    }),
    Builtin::new("AsSecondsLong", 0, 0, |_, it| {
        Ok(Value::Long(moment(it)?.unix_timestamp()))
    }),
    Builtin::new("FromISO8601String", 1, 1, |_, it| {
        this::<DateTime>(it)?.set(from_iso(&text(&it[1])?))
    }),
    Builtin::new("FromSeconds", 1, 1, |_, it| {
        this::<DateTime>(it)?.set(from_seconds(integer(&it[1])?))
    }),
    Builtin::new("FromSecondsLong", 1, 1, |_, it| {
        this::<DateTime>(it)?.set(from_seconds(number(&it[1])?.long()))
    }),
    Builtin::new("GetDayOfMonth", 0, 0, |_, it| part(it, UtcDateTime::day)),
    Builtin::new("GetDayOfWeek", 0, 0, |_, it| {
        part(it, |at| at.weekday().number_days_from_sunday())
    }),
    Builtin::new("GetHours", 0, 0, |_, it| part(it, UtcDateTime::hour)),
    Builtin::new("GetLastDayOfMonth", 0, 0, |_, it| {
        part(it, |at| at.month().length(at.year()))
    }),
    Builtin::new("GetMilliseconds", 0, 0, |_, it| {
        part(it, UtcDateTime::millisecond)
    }),
    Builtin::new("GetMinutes", 0, 0, |_, it| part(it, UtcDateTime::minute)),
    Builtin::new("GetMonth", 0, 0, |_, it| {
        part(it, |at| u8::from(at.month()))
    }),
    Builtin::new("GetSeconds", 0, 0, |_, it| part(it, UtcDateTime::second)),
    Builtin::new("GetTimeZoneOffset", 0, 0, |_, it| part(it, |_| 0)),
    Builtin::new("GetWeekday", 0, 0, |_, it| {
        Ok(moment(it)?.weekday().to_string().into())
    }),
    Builtin::new("GetYear", 0, 0, |_, it| part(it, UtcDateTime::year)),
    Builtin::new("ToISOString", 0, 1, to_iso),
    Builtin::new("ToLocalTime", 0, 0, |_, it| moment(it).map(|_| Value::Nil)),
];

pub(super) const IF_TIMESPAN: Builtins = &[
    MARK,
    Builtin::new("GetSecondsToISO8601Date", 1, 1, seconds_to_date),
    Builtin::new("TotalMicroseconds", 0, 0, |vm, it| {
        elapsed(vm, it, Duration::from_micros(1))
    }),
    Builtin::new("TotalMilliseconds", 0, 0, |vm, it| {
        elapsed(vm, it, Duration::from_millis(1))
    }),
    Builtin::new("TotalSeconds", 0, 0, |vm, it| {
        elapsed(vm, it, Duration::from_secs(1))
    }),
];

const MARK: Builtin = Builtin::new("Mark", 0, 0, mark);

pub(super) struct DateTime(Cell<UtcDateTime>);

/// The host's uptime at the last mark.
pub(super) struct Timespan(Cell<Duration>);

impl DateTime {
    pub(super) fn create(vm: &mut Vm) -> Value {
        Value::object(Self(Cell::new(now(vm))))
    }

    /// What is no date is the start of 1970.
    fn set(&self, moment: Option<UtcDateTime>) -> Outcome<Value> {
        self.0.set(moment.unwrap_or(UtcDateTime::UNIX_EPOCH));
        Ok(Value::Nil)
    }
}

impl Timespan {
    pub(super) fn create(vm: &mut Vm) -> Value {
        Value::object(Self(Cell::new(vm.host().clock().uptime())))
    }
}

impl Object for DateTime {
    fn type_name(&self) -> &str {
        "roDateTime"
    }
}

impl Object for Timespan {
    fn type_name(&self) -> &str {
        "roTimespan"
    }
}

fn now(vm: &mut Vm) -> UtcDateTime {
    let nanoseconds = vm.host().clock().now().as_nanos().cast_signed();
    UtcDateTime::from_unix_timestamp_nanos(nanoseconds).unwrap_or(UtcDateTime::MAX)
}

fn mark(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    match arguments[0].as_object() {
        Some(Timespan(start)) => start.set(vm.host().clock().uptime()),
        None => this::<DateTime>(arguments)?.0.set(now(vm)),
    }
    Ok(Value::Nil)
}

fn elapsed(vm: &mut Vm, arguments: &[Value], unit: Duration) -> Outcome<Value> {
    let Timespan(start) = this(arguments)?;
    let units = vm
        .host()
        .clock()
        .uptime()
        .saturating_sub(start.get())
        .as_nanos()
        / unit.as_nanos();
    Ok(Number::Integer(units.try_into().unwrap_or(i32::MAX)).into())
}

fn seconds_to_date(vm: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    this::<Timespan>(arguments)?;
    let date = from_iso(&text(&arguments[1])?).unwrap_or(UtcDateTime::UNIX_EPOCH);
    Ok(Number::Integer((date - now(vm)).as_seconds_f64() as i32).into())
}

fn moment(arguments: &[Value]) -> Outcome<UtcDateTime> {
    Ok(this::<DateTime>(arguments)?.0.get())
}

fn part<T: Into<i64>>(arguments: &[Value], read: fn(UtcDateTime) -> T) -> Outcome<Value> {
    Ok(Value::Int(read(moment(arguments)?).into()))
}

fn from_seconds(seconds: i64) -> Option<UtcDateTime> {
    UtcDateTime::from_unix_timestamp(seconds).ok()
}

/// `2020-02-28T23:59:30.123Z`, or any shorter start of that.
fn from_iso(text: &str) -> Option<UtcDateTime> {
    let text = text.trim().trim_end_matches('Z');
    let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, "0"));
    let (time, fraction) = time.split_once('.').unwrap_or((time, "0"));
    let [year, month, day] = three_fields(date, '-', 1)?;
    let [hour, minute, second] =
        three_fields(time, ':', 0)?.map(|it| u8::try_from(it).unwrap_or(u8::MAX));
    let month = Month::try_from(u8::try_from(month).ok()?).ok()?;
    let date = Date::from_calendar_date(year.into(), month, day.try_into().ok()?).ok()?;
    let millisecond = format!("{fraction:0<3.3}").parse().ok()?;
    Some(
        date.with_hms_milli(hour, minute, second, millisecond)
            .ok()?
            .as_utc(),
    )
}

fn three_fields(text: &str, separator: char, missing: u16) -> Option<[u16; 3]> {
    let mut fields = [missing; 3];
    for (index, field) in text.split(separator).enumerate() {
        *fields.get_mut(index)? = field.parse().ok()?;
    }
    Some(fields)
}

fn to_iso(_: &mut Vm, arguments: &mut [Value]) -> Outcome<Value> {
    let at = moment(arguments)?;
    let fraction = match optional(arguments, 1, text)? {
        Some(format) if format.eq_ignore_ascii_case("milliseconds") => {
            format!(".{:03}", at.millisecond())
        }
        _ => String::new(),
    };
    let (hour, minute, second) = at.as_hms();
    Ok(format!("{}T{hour:02}:{minute:02}:{second:02}{fraction}Z", at.date()).into())
}

fn date_string(at: UtcDateTime, format: &str) -> String {
    let (year, day) = (at.year(), at.day());
    let (month, weekday) = (at.month().to_string(), at.weekday().to_string());
    let (month_number, short_year) = (u8::from(at.month()), year.rem_euclid(100));
    match format {
        "short-weekday" => format!("{weekday:.3} {month} {day}, {year}"),
        "no-weekday" => format!("{month} {day}, {year}"),
        "short-month" => format!("{weekday} {month:.3} {day}, {year}"),
        "short-month-short-weekday" => format!("{weekday:.3} {month:.3} {day}, {year}"),
        "short-month-no-weekday" => format!("{month:.3} {day}, {year}"),
        "short-date" => format!("{month_number}/{day}/{short_year:02}"),
        "short-date-dashes" => format!("{month_number}-{day}-{short_year:02}"),
        _ => format!("{weekday} {month} {day}, {year}"),
    }
}
