//! Which zone a table's days follow, and where its own clock was changed.

use super::clock_changes::{Change, Shown};
use super::stamps::Stamps;
use crate::formats::table::columns::Table;
use crate::formats::table::plan::Plan;
use crate::formats::table::question::{Choice, Question, Remarks};
use crate::problem::time::{DAY, Moment, Offset, Zone, spelling};

/// The rows of a table whose times have dates.
pub struct Dated<'a> {
    pub table: &'a Table,
    /// The column of the times.
    pub c: usize,
    pub stamps: &'a Stamps<'a>,
    pub rows: &'a [u32],
    pub shown: Shown<'a>,
}

impl Table {
    /// The offset that the name of column `c` gives to all its times, as "time (UTC+1)" does.
    pub(in crate::formats::table) fn offset_in_header(&self, c: usize) -> Option<Offset> {
        let name = &self.columns[c].name;
        let lower = name.text.to_lowercase();
        let after = lower
            .find("utc")
            .or(lower.find("gmt"))
            .map(|at| lower[at..].trim_end_matches([')', ']']));
        let is_signed = |own: &&str| own.starts_with(['+', '-']);
        let written = after
            .into_iter()
            .chain(name.bracketed().filter(is_signed))
            .find_map(spelling::offset);
        written
            .flatten()
            .or((name.has("utc gmt") && !lower.contains(['+', '-'])).then_some(Offset::Utc))
    }

    /// The zone that the name of column `c`, its first time or a column beside it names.
    fn zone_in_file(&self, c: usize) -> Option<Zone> {
        let name = &self.columns[c].name;
        let mut texts = [&*name.text]
            .into_iter()
            .chain((0..self.columns.len()).map(|other| self.text(0, other)));
        // The database has some abbreviations too, such as CET.
        let mut short = name
            .bracketed()
            .flat_map(|own| own.split('/'))
            .filter(|own| own.len() == 3 && !"utc gmt".contains(&own.to_lowercase()));
        texts
            .find_map(Zone::within)
            .or_else(|| short.find_map(Zone::named))
    }
}

impl Dated<'_> {
    pub fn offset(&self, i: usize) -> Option<Offset> {
        self.stamps
            .offset(self.rows[i])
            .or_else(|| self.table.offset_in_header(self.c))
    }

    fn text(&self, i: usize) -> &str {
        self.table.text(self.rows[i] as usize, self.c)
    }

    /// The zone is the one that the user has chosen, or the file's own, or the user's unless the rows
    /// speak against that.
    pub fn zone_and_changes(
        &self,
        plan: &Plan,
        remarks: &mut Remarks,
    ) -> (Option<Zone>, Vec<Change>) {
        let given = plan
            .zone
            .as_deref()
            .map(Zone::named)
            .or_else(|| self.table.zone_in_file(self.c).map(Some));
        let local = || Zone::named(&(self.table.local_zone)()?);
        if self.offset(0).is_none() {
            return self.without_offsets(
                given.clone().unwrap_or_else(local),
                given.is_some(),
                plan,
                remarks,
            );
        }
        let step = |i: usize| {
            (
                i,
                self.stamps.ahead(self.rows[i]) - self.stamps.ahead(self.rows[i - 1]),
            )
        };
        let changes = Vec::from_iter(
            (1..self.rows.len())
                .map(step)
                .filter(|change| change.1 != 0.0),
        );
        let zone =
            given.unwrap_or_else(|| local().filter(|zone| self.suits(zone, &changes, remarks)));
        (zone, changes)
    }

    /// Whether rows with offsets are taken to be from `zone`. Times in UTC are from anywhere.
    fn suits(&self, zone: &Zone, changes: &[Change], remarks: &mut Remarks) -> bool {
        let (name, own) = (zone.name(), self.offset(0).map_or(0, Offset::minutes));
        if own == 0 && changes.is_empty() {
            remarks.notes.push(format!(
                "The times are in UTC. Days, rules and exports follow your zone, {name}."
            ));
            return true;
        }
        let instant = |i: usize| Moment {
            offset: self.offset(i),
            ..self.shown.midnight.after(self.shown.times[i])
        };
        let agrees = |instant: Moment| zone.at(instant).since(instant) == 0.0;
        let checked = (0..self.rows.len())
            .step_by(self.rows.len().div_ceil(500))
            .chain([self.rows.len() - 1]);
        if checked
            .chain(changes.iter().flat_map(|change| [change.0 - 1, change.0]))
            .map(instant)
            .all(agrees)
        {
            return true;
        }
        // A meter may keep its winter time all year.
        let is_near = changes.is_empty()
            && [0.0, 182.0]
                .iter()
                .any(|days| agrees(instant(0).after(days * DAY)));
        let text = format!(
            "Whose days do the rules follow? The offsets in the file are not those of your zone, {name}."
        );
        remarks.questions.push(match is_near {
            true => Question::new(format!("{text} They follow your zone."))
                .or("Follow the file", [Choice::Zone(String::new())]),
            false => Question::new(format!("{text} They follow the file."))
                .or(format!("Follow {name}"), [Choice::Zone(name.into())]),
        });
        is_near
    }

    fn without_offsets(
        &self,
        zone: Option<Zone>,
        is_given: bool,
        plan: &Plan,
        remarks: &mut Remarks,
    ) -> (Option<Zone>, Vec<Change>) {
        if plan.has_clock_changes == Some(false) {
            return (zone, Vec::new());
        }
        let (own, ignores_any) = zone
            .as_ref()
            .map(|zone| self.shown.changes_in(zone))
            .unwrap_or_default();
        let shown = match zone.is_some() && (is_given || !own.is_empty()) {
            true => Vec::new(),
            false => self.shown.changes_anywhere(),
        };
        if let (Some(zone), []) = (&zone, &shown[..]) {
            let name = zone.name();
            let text = format!(
                "Is the file’s clock that of {name}? Its rows run through a clock change as if there were none. They were read as evenly spaced, and the rules follow {name}."
            );
            let question = Question::new(text)
                .or("Follow the file’s own clock", [Choice::Zone(String::new())]);
            remarks.questions.extend(ignores_any.then_some(question));
            return (Some(zone.clone()), own);
        }
        // An hour that comes twice shows that the times are local. One that is missing may be a gap.
        if let Some(&(i, _)) = shown
            .first()
            .filter(|_| shown.iter().all(|change| change.1 > 0.0))
        {
            let text = format!(
                "Were the clocks put forward between {} and {}, or are rows missing? It was read as a clock change.",
                self.text(i - 1),
                self.text(i)
            );
            remarks
                .questions
                .push(Question::new(text).or("Rows are missing", [Choice::ClockChanges(false)]));
        } else if let Some(name) = zone.as_ref().map(Zone::name) {
            remarks.notes.push(format!("The clocks in the file are not those of your zone, {name}, so the rules follow the file’s."));
        }
        (None, shown)
    }
}
