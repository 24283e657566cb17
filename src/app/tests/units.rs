//! Amounts in the user's units: in fields, in joint rules, and when a rating or the table changes.

use proptest::prelude::*;
use proptest::sample::select;

use super::sentences::sentences;
use super::tab::{Tab, adding, amount, seeded};
use super::zones::{import, open_table};
use crate::app::text::result;
use crate::app::update::entry::Field;
use crate::app::update::files::Files;
use crate::app::update::looks::Look;
use crate::app::{Action, Typed, terms};
use crate::problem::Joint;

fn rate(tab: &mut Tab, k: usize, text: &str) {
    tab.act(Action::Look(Look::Select(k)));
    tab.enter(Field::Rating, text);
}

fn fuse(tab: &Tab) -> &Joint {
    &tab.problem().spec().joint[0]
}

#[test]
fn the_largest_eta_is_typed_and_shown_as_what_is_delivered() {
    let mut tab = Tab::open("q=0.5,0.5,0.5&unit=h&rating=3000W&maxDeviation=1");
    for typed in ["2 kWh", "2000Wh", "2 KWH", "40 min", "0.002 MWh"] {
        tab.enter(Field::MaxDeviation, typed);
        assert_eq!(
            result::figures(tab.scene().answers).1,
            "for η ≤ 2 kWh",
            "{typed}"
        );
    }
    tab.enter(Field::MaxDeviation, "2 kW");
    assert!(
        tab.message().ends_with("or an amount in kWh."),
        "{}",
        tab.message()
    );
    let mut unrated = Tab::open("q=0.5&unit=h&maxDeviation=1");
    unrated.enter(Field::MaxDeviation, "2 kWh");
    assert!(
        unrated
            .message()
            .contains("until each control has a rating")
    );
}

#[test]
fn rounding_hides_no_breach() {
    let tab = Tab::open("q=0.5&unit=h&rating=1kW");
    let amounts =
        [2.03, 2.0001, 2.0].map(|hours| terms::delivered(tab.problem(), 0, hours).unwrap());
    assert_eq!(amounts, ["2.03 kWh", "2.01 kWh", "2.00 kWh"]);
    let durations = [1.001, 0.500_01, 0.5, 0.339].map(|hours| terms::eta(tab.problem(), hours));
    assert_eq!(durations, ["1 h 1 min", "30.1 min", "30 min", "20.4 min"]);
    let plain = [2.004, 0.119_25].map(|eta| terms::eta(Tab::open("q=0.5").problem(), eta));
    assert_eq!(plain, ["2.01", "0.119"]);
}

#[test]
fn a_fuse_counts_the_ratings_in_whatever_order_and_units_they_come() {
    let loads = "q=1&q=1&q=1&unit=h";
    let ratings = ["3 kW", "2200 W", "4.5kW"];
    for (typed, rated_before) in [("8", 3), ("8 kW", 3), ("8000 W", 3), ("8", 0), ("8", 2)] {
        let mut tab = Tab::open(loads);
        (0..rated_before).for_each(|k| rate(&mut tab, k, ratings[k]));
        tab.act(adding("joint"));
        tab.enter(amount(0), typed);
        (rated_before..3).for_each(|k| rate(&mut tab, k, ratings[k]));
        assert_eq!(
            *fuse(&tab),
            Joint::new([3.0, 2.2, 4.5]).at_most(8.0),
            "{typed}"
        );
        rate(&mut tab, 0, "3500 W");
        assert_eq!(fuse(&tab).weights, [3.5, 2.2, 4.5]);
        assert!(sentences(tab.problem())[0].starts_with("Together they draw at most 8 kW"));
        for (slip, weight) in [("", 4.0), ("5 kWh", 5.0)] {
            rate(&mut tab, 2, slip);
            assert!(tab.message().contains("still counts it as"), "{slip}");
            rate(&mut tab, 2, &format!("{weight} kW"));
            assert_eq!(fuse(&tab).weights, [3.5, 2.2, weight]);
        }
    }
    // Two of three is a count, until the limit is no count.
    let mut tab = Tab::open(loads);
    tab.act(adding("joint"));
    tab.enter(amount(0), "8 kW");
    assert!(
        tab.message()
            .contains("until each control has a rating in kW")
    );
    (0..3).for_each(|k| rate(&mut tab, k, ratings[k]));
    assert_eq!(*fuse(&tab), Joint::new([1.0; 3]).at_most(2.0));
    tab.enter(amount(0), "8");
    assert_eq!(fuse(&tab).weights, [3.0, 2.2, 4.5]);
}

#[test]
fn a_corrected_rating_leaves_the_readings_as_they_are() {
    let mut tab = Tab::open("");
    import(
        &mut tab,
        "time,heater (kW)\n06:00,1.5\n07:00,3\n08:00,0\n09:00,0\n",
    );
    tab.enter(Field::Cells, "2");
    let mut tab = tab.reloaded();
    tab.enter(Field::Rating, "6000 W");
    tab.enter(Field::Cells, "4");
    assert_eq!(*tab.problem().controls()[0].relaxed, [0.25, 0.5, 0.0, 0.0]);
    tab.enter(Field::Rating, "2 kW");
    assert!(
        tab.message()
            .ends_with("at least 3 kW, the largest reading.")
    );

    tab.enter(Field::Rating, "");
    assert!(tab.message().ends_with("the curve is a table’s readings."));

    let mut drawn = Tab::open("q=0.5&rating=3kW");
    drawn.enter(Field::Rating, "6");
    assert_eq!(drawn.problem().controls()[0].relaxed[0], 0.5);
    assert!(
        drawn
            .message()
            .ends_with("what was 3 kW on it is now 6 kW.")
    );
}

#[test]
fn the_rules_can_go_along_to_another_table() {
    let rows = (0..192).map(|i| {
        format!(
            "2026-02-{:02} {:02}:{:02},0.5\n",
            2 + i / 96,
            i / 4 % 24,
            i % 4 * 15
        )
    });
    let table = format!("time,pump\n{}", String::from_iter(rows));
    let mut tab = Tab::open("example=heat-pump-week");
    tab.enter(Field::Limit(0), "9");
    let before = sentences(tab.problem());
    import(&mut tab, &table);
    assert!(sentences(tab.problem()).is_empty() && tab.message().contains("rules"));
    tab.act(Action::Undo);
    open_table(&mut tab, &table);
    tab.act(Action::Files(Files::KeepRules(true)));
    tab.act(Action::Files(Files::Accept));
    assert_eq!(
        (tab.problem().grid().cells(), sentences(tab.problem())),
        (192, before)
    );

    // Durations mean nothing without a unit.
    open_table(&mut tab, "pump\n0.2\n0.4\n");
    tab.act(Action::Files(Files::Accept));
    assert_eq!(sentences(tab.problem()), ["It switches at most 9 times"]);
    assert!(
        tab.message().contains("It stays on for at least"),
        "{}",
        tab.message()
    );
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_field_of_eta_takes_whatever_the_page_prints_of_it(
        terms in select(vec!["", "&unit=s", "&unit=h&rating=3kW", "&unit=s&rating=2200W", "&unit=min&rating=40l/min", "&unit=d&rating=16A", "&unit=h&rating=7cows"]),
        exponent in -6.0..10.0_f64,
    ) {
        let (tab, eta) = (Tab::open(&format!("q=0.5{terms}")), 10_f64.powf(exponent));
        let problem = tab.problem();
        let texts = [terms::eta(problem, eta), terms::bound(problem, eta), format!("{} Δt", crate::app::words::figure(eta, 3))];
        for text in texts.into_iter().chain(terms::delivered(problem, 0, eta)) {
            let read = terms::read_eta(problem, &Typed::Text(text.clone()), "η");
            prop_assert!(read.as_ref().is_ok_and(|read| (read.unwrap() / eta - 1.0).abs() < 0.02), "{text}: {read:?}");
        }
    }
}
