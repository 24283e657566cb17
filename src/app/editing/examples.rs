//! The examples in the page's menu.

use std::f64::consts::TAU;

use super::document::{Document, Spacing};
use super::regrid;
use crate::problem::{
    Clock, Control, Coupling, Joint, Previous, Problem, Quota, Series, Spec, TimeUnit, Window,
};

#[derive(Debug)]
pub struct Example {
    /// Links hold this name.
    pub id: &'static str,
    pub title: &'static str,
    /// What it shows.
    pub note: &'static str,
    build: fn() -> Document,
}

pub const EXAMPLES: [Example; 12] = [
    Example {
        id: "fishing",
        title: "Fishing",
        note: "The paper’s own case: when to fish so that predators and prey settle.",
        build: fishing,
    },
    Example {
        id: "constant",
        title: "Constant",
        note: "A steady 40 % becomes evenly spaced pulses. Each extra switch helps less than the last.",
        build: || single(Spacing::Even, 200, 6, |_| 0.4),
    },
    Example {
        id: "ramp",
        title: "Ramp",
        note: "Switches crowd in the middle, where q is furthest from both off and on.",
        build: || single(Spacing::Even, 200, 9, |x| x),
    },
    Example {
        id: "wave",
        title: "Wave",
        note: "One pulse for each crest is a bargain: look for the drop in the trade-off chart.",
        build: || {
            single(Spacing::Even, 240, 6, |x| {
                0.5 - 0.45 * (3.0 * TAU * x).cos()
            })
        },
    },
    Example {
        id: "remark-1",
        title: "Remark 1: a tie",
        note: "Sum-up rounding spends a switch on the first cell. Never switching is just as close.",
        build: || single(Spacing::Even, 12, 3, |x| if x < 0.08 { 0.5 } else { 0.0 }),
    },
    Example {
        id: "uneven",
        title: "Uneven grid",
        note: "Cells grow along the horizon. Here, switching as late as possible is not always best.",
        build: || {
            single(Spacing::Growing, 60, 7, |x| {
                0.5 + 0.4 * (1.5 * TAU * x).sin()
            })
        },
    },
    Example {
        id: "two-controls",
        title: "Two controls",
        note: "Independent controls do not compete: each gets its own limit and its own best schedule.",
        build: two_controls,
    },
    Example {
        id: "heat-pump",
        title: "Heat pump",
        note: "A day in hours. The compressor runs at least 1.5 h, rests 1 h, and is barred at the evening peak.",
        build: heat_pump,
    },
    Example {
        id: "winter-day",
        title: "Heat pump in kW",
        note: "A January day at 3 kW. It runs for at least 45 min, and is barred at the evening peak.",
        build: winter_day,
    },
    Example {
        id: "heat-pump-week",
        title: "A heat pump’s week",
        note: "Each day: at most 3 starts, 4 h of heat before 07:00, and a rest at the evening peak.",
        build: heat_pump_week,
    },
    Example {
        id: "one-fuse",
        title: "Three loads, one fuse",
        note: "Together they may draw 6 kW, so the car must take turns with the other two.",
        build: one_fuse,
    },
    Example {
        id: "three-modes",
        title: "Three modes",
        note: "Exactly one source is on at a time. Drawing one share rescales the other two.",
        build: three_modes,
    },
];

impl Example {
    pub fn with_id(id: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.id == id)
    }

    pub fn document(&self) -> Document {
        Document {
            example: Some(self.id),
            ..(self.build)()
        }
    }
}

fn document(spacing: Spacing, horizon: f64, mut spec: Spec) -> Document {
    let cells = spec.controls[0].relaxed.len();
    spec.time = Some(regrid::points(&spacing, cells, 0.0, horizon));
    Document {
        spacing,
        ..Document::new(Problem::new(spec).expect("the examples are valid"))
    }
}

/// `curve`, a function on [0, 1], at the centre of each cell.
fn sampled(spacing: &Spacing, cells: usize, curve: impl Fn(f64) -> f64) -> Series {
    let points = regrid::points(spacing, cells, 0.0, 1.0);
    let value = |cell: &[f64]| (curve(cell[0].midpoint(cell[1])) * 1e4).round() / 1e4;
    points.windows(2).map(value).collect()
}

fn limited(name: Option<&str>, limit: u32, relaxed: Series) -> Control {
    Control {
        name: name.map(String::from),
        max_switches: Some(limit),
        ..Control::new(relaxed)
    }
}

fn single(spacing: Spacing, cells: usize, limit: u32, curve: fn(f64) -> f64) -> Document {
    let control = limited(None, limit, sampled(&spacing, cells, curve));
    document(spacing, 12.0, Spec::new([control]))
}

fn bump(x: f64, centre: f64, width: f64) -> f64 {
    (-((x - centre) / width).powi(2)).exp()
}

/// The relaxed optimum of the paper's Lotka–Volterra problem (17) on 200 cells.
fn fishing() -> Document {
    let relaxed: Vec<f64> =
        serde_json::from_str(include_str!("fishing.json")).expect("the file is a list of numbers");
    document(
        Spacing::Even,
        12.0,
        Spec::new([limited(None, 4, relaxed.into())]),
    )
}

fn two_controls() -> Document {
    let pump = sampled(&Spacing::Even, 200, |x| 0.15 + 0.7 * bump(x, 0.35, 0.2));
    let valve = sampled(&Spacing::Even, 200, |x| 0.45 + 0.35 * (2.0 * TAU * x).sin());
    let controls = [
        limited(Some("pump"), 5, pump),
        limited(Some("valve"), 8, valve),
    ];
    document(Spacing::Even, 12.0, Spec::new(controls))
}

fn heat_pump() -> Document {
    let demand = |x: f64| {
        let level = 0.25 + 0.55 * bump(x, 0.27, 0.1) + 0.4 * bump(x, 0.88, 0.08);
        level * (1.0 - 0.85 * bump(x, 0.75, 0.05))
    };
    let control = Control {
        min_up: Some(1.5),
        min_down: Some(1.0),
        fixed: vec![Window::new(17.0, 19.0, false)],
        previous: Some(Previous::new(false, 0.5)),
        ..limited(Some("compressor"), 12, sampled(&Spacing::Even, 144, demand))
    };
    document(Spacing::Even, 24.0, Spec::new([control]))
}

/// Heating ahead of the morning, on cheap power at midday, and after the evening peak.
fn winter_day() -> Document {
    let share = |x: f64| {
        let level =
            0.3 + 0.55 * bump(x, 0.23, 0.09) + 0.4 * bump(x, 0.6, 0.09) + 0.3 * bump(x, 0.87, 0.06);
        level * (1.0 - 0.9 * bump(x, 0.755, 0.055))
    };
    let control = limited(Some("heat pump"), 14, sampled(&Spacing::Even, 96, share))
        .rating(3.0, "kW")
        .min_up(0.75)
        .min_down(0.5)
        .fixed(17.0..19.0, false);
    let clock = Clock::new(TimeUnit::Hours).start("2026-01-20T00:00:00");
    document(Spacing::Even, 24.0, Spec::new([control]).clock(clock))
}

/// Seven days in half hours, with a cold spell in the middle.
fn heat_pump_week() -> Document {
    let share = |x: f64| {
        let hour = (7.0 * x).fract();
        let day = 0.26
            + 0.42 * bump(hour, 0.19, 0.12)
            + 0.2 * bump(hour, 0.58, 0.1)
            + 0.2 * bump(hour, 0.88, 0.07);
        day * (0.85 + 0.5 * bump(x, 0.5, 0.2)) * (1.0 - 0.85 * bump(hour, 0.75, 0.05))
    };
    let pump = Control::new(sampled(&Spacing::Even, 336, share)).name("heat pump");
    let mut pump = pump.rating(3.0, "kW").min_up(1.0).max_down(6.0);
    for midnight in (0..7).map(|day| f64::from(24 * day)) {
        pump = pump
            .quota(Quota::new(midnight..midnight + 24.0).max_starts(3))
            .quota(Quota::new(midnight..midnight + 7.0).min_on(4.0))
            .fixed(midnight + 17.0..midnight + 19.0, false);
    }
    let clock = Clock::new(TimeUnit::Hours).start("2026-01-19T00:00:00");
    document(Spacing::Even, 168.0, Spec::new([pump]).clock(clock))
}

/// A day in quarter hours. The curves keep the limit on average, and the schedule must in every cell.
fn one_fuse() -> Document {
    let load = |name: &str, power: f64, limit: u32, curve: fn(f64) -> f64| {
        limited(Some(name), limit, sampled(&Spacing::Even, 96, curve))
            .rating(power, "kW")
            .min_up(0.5)
    };
    let loads = [
        load("car", 4.2, 8, |x| {
            0.62 * bump(x, 0.12, 0.14) + 0.57 * bump(x, 0.86, 0.12)
        }),
        load("boiler", 3.0, 10, |x| {
            0.06 + 0.45 * bump(x, 0.26, 0.1) + 0.4 * bump(x, 0.76, 0.1)
        }),
        load("heat pump", 2.0, 14, |x| {
            0.3 + 0.08 * (TAU * (x - 0.4)).cos()
        }),
    ];
    let fuse = Joint::new([4.2, 3.0, 2.0]).at_most(6.0);
    let clock = Clock::new(TimeUnit::Hours).start("2026-01-20T00:00:00");
    document(
        Spacing::Even,
        24.0,
        Spec::new(loads).joint(fuse).clock(clock),
    )
}

fn three_modes() -> Document {
    let solar = sampled(&Spacing::Even, 120, |x| 0.8 * bump(x, 0.5, 0.17));
    let battery = sampled(&Spacing::Even, 120, |x| 0.1 + 0.6 * bump(x, 0.82, 0.11));
    let rest = |(a, b): (&f64, &f64)| ((1.0 - a - b) * 1e4).round() / 1e4;
    let mains = solar.iter().zip(&*battery).map(rest).collect();
    let named = [("mains", mains), ("solar", solar), ("battery", battery)];
    let mut spec = Spec::new(named.map(|(name, relaxed)| limited(Some(name), 6, relaxed)));
    spec.coupling = Coupling::Sos1;
    document(Spacing::Even, 24.0, spec)
}
