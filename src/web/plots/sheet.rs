//! A plot as a list of marks in CSS pixels. Two sheets can be compared, so a plot that has not
//! changed is not drawn again.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use plotters_svg::SVGBackend;

use super::theme::{Colour, Theme};

/// plotters has whole coordinates only. It is given this many to a CSS pixel, and the canvas or
/// the SVG scales them back, so that lines are smooth and any pixel ratio is met.
pub const FINE: f64 = 24.0;
const FONT: &str = "system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif";
const FONT_SIZE: f64 = 11.5;

pub type Position = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
enum Mark {
    Line(Vec<Position>, f64),
    Area(Vec<Position>),
    Dot(Position, f64),
    Label(String, Position, Align, f64),
}

/// A linear map from values to positions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Scale {
    pub values: (f64, f64),
    pub positions: (f64, f64),
}

impl Scale {
    pub fn position(&self, value: f64) -> f64 {
        let along = (value - self.values.0) / (self.values.1 - self.values.0);
        self.positions.0 + along * (self.positions.1 - self.positions.0)
    }

    /// The position of `value`, or of the end that it lies beyond.
    pub fn clamped(&self, value: f64) -> f64 {
        self.position(value.max(self.values.0).min(self.values.1))
    }

    pub fn value(&self, position: f64) -> f64 {
        let along = (position - self.positions.0) / (self.positions.1 - self.positions.0);
        self.values.0 + along * (self.values.1 - self.values.0)
    }

    /// Round values at least `spacing` pixels apart, and the step between them.
    pub fn ticks(&self, spacing: f64) -> (Vec<f64>, f64) {
        let (from, to) = self.values;
        // plotters is given a range of moderate size: it cannot step through extreme ones.
        let unit = 10_f64.powf((to - from).log10().floor());
        let origin = (from / unit / 10.0).floor() * 10.0;
        if !(unit > 0.0 && origin.abs() < 1e14) {
            return (Vec::new(), 1.0);
        }
        let most = ((self.positions.1 - self.positions.0).abs() / spacing) as usize + 1;
        let range = from / unit - origin - 1e-9..to / unit - origin + 1e-9;
        let ticks = RangedCoordf64::from(range).key_points(most.max(3));
        let step = ticks.get(1).map_or(1.0, |second| second - ticks[0]);
        (
            ticks.iter().map(|tick| (tick + origin) * unit).collect(),
            step * unit,
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    pub theme: Theme,
    pub width: f64,
    pub height: f64,
    marks: Vec<(Mark, Colour)>,
}

impl Sheet {
    pub fn new(theme: &Theme, (width, height): (f64, f64)) -> Self {
        Self {
            theme: theme.clone(),
            width,
            height,
            marks: Vec::new(),
        }
    }

    pub fn line(&mut self, points: Vec<Position>, colour: Colour, width: f64) {
        self.marks
            .push((Mark::Line(points, width * self.theme.zoom), colour));
    }

    pub fn area(&mut self, points: Vec<Position>, colour: Colour) {
        if !points.is_empty() {
            self.marks.push((Mark::Area(points), colour));
        }
    }

    /// Rectangles over `spans` of x, with sharp edges, as one polygon and so one fill.
    pub fn bars(
        &mut self,
        spans: impl IntoIterator<Item = (f64, f64)>,
        ys: (f64, f64),
        colour: Colour,
    ) {
        let theme = &self.theme;
        let (top, bottom) = (theme.snap(ys.0), theme.snap(ys.1));
        let corners = spans.into_iter().flat_map(|(from, to)| {
            let (from, to) = (theme.snap(from), theme.snap(to));
            [(from, bottom), (from, top), (to, top), (to, bottom)]
        });
        self.area(corners.collect(), colour);
    }

    /// A line of `width` pixels, made a whole number of device pixels.
    fn thickness(&self, width: f64) -> f64 {
        self.theme
            .snap(width * self.theme.zoom)
            .max(1.0 / self.theme.ratio)
    }

    /// A sharp level line over `spans`.
    pub fn level(
        &mut self,
        spans: impl IntoIterator<Item = (f64, f64)>,
        y: f64,
        colour: Colour,
        width: f64,
    ) {
        let thickness = self.thickness(width);
        let top = self.theme.snap(y - thickness / 2.0);
        self.bars(spans, (top, top + thickness), colour);
    }

    pub fn dashed_level(&mut self, (from, to): (f64, f64), y: f64, colour: Colour, width: f64) {
        let period = 10.0 * self.theme.zoom;
        let starts = (0..((to - from) / period).ceil() as usize).map(|i| from + i as f64 * period);
        self.level(
            starts.map(|x| (x, to.min(x + 0.6 * period))),
            y,
            colour,
            width,
        );
    }

    /// Sharp upright hairlines.
    pub fn uprights(&mut self, xs: impl IntoIterator<Item = f64>, ys: (f64, f64), colour: Colour) {
        let (thickness, theme) = (self.thickness(0.8), self.theme.clone());
        let lefts = xs.into_iter().map(|x| theme.snap(x - thickness / 2.0));
        self.bars(lefts.map(|left| (left, left + thickness)), ys, colour);
    }

    pub fn dot(&mut self, centre: Position, radius: f64, colour: Colour) {
        self.marks
            .push((Mark::Dot(centre, radius * self.theme.zoom), colour));
    }

    pub fn ring(&mut self, centre: Position, radius: f64, colour: Colour) {
        self.dot(centre, radius, colour);
        self.dot(centre, (0.66 * radius).max(radius - 1.7), self.theme.paper);
    }

    /// Text whose middle is at the height of `at`.
    pub fn label(&mut self, text: impl Into<String>, at: Position, align: Align, colour: Colour) {
        let size = FONT_SIZE * self.theme.zoom;
        self.marks
            .push((Mark::Label(text.into(), at, align, size), colour));
    }

    /// About how wide a label is. Measuring it would mean a layout of the page.
    pub fn text_width(&self, text: &str) -> f64 {
        0.6 * FONT_SIZE * self.theme.zoom * text.chars().count() as f64
    }

    /// Adds `part` at the bottom.
    pub fn append(&mut self, mut part: Self) {
        for (mark, _) in &mut part.marks {
            match mark {
                Mark::Line(points, _) | Mark::Area(points) => {
                    points.iter_mut().for_each(|point| point.1 += self.height)
                }
                Mark::Dot(at, _) | Mark::Label(_, at, ..) => at.1 += self.height,
            }
        }
        self.marks.append(&mut part.marks);
        self.height += part.height;
    }

    pub fn to_svg(&self) -> String {
        let (mut svg, fine) = (String::new(), |length: f64| (length * FINE).round() as u32);
        // The SVG backend makes fonts smaller by this factor.
        self.draw(
            &mut SVGBackend::with_string(&mut svg, (fine(self.width), fine(self.height))),
            1.24,
        );
        let (width, height, rest) = (self.width, self.height, svg.find("viewBox").unwrap_or(0));
        format!(
            "<svg width=\"{width}\" height=\"{height}\" stroke-linejoin=\"round\" {}",
            &svg[rest..]
        )
    }

    /// Draws the marks in units of 1/[`FINE`] pixel, with font sizes multiplied by `font_factor`.
    pub fn draw<B: DrawingBackend>(&self, backend: &mut B, font_factor: f64) {
        let fine = |length: f64| (length * FINE).round();
        let at = |&(x, y): &Position| (fine(x) as i32, fine(y) as i32);
        if self.theme.is_printed {
            _ = backend.draw_rect(
                (0, 0),
                at(&(self.width, self.height)),
                &self.theme.paper,
                true,
            );
        }
        for (mark, colour) in &self.marks {
            // Neither backend can fail on a finite mark, and the rest of a plot beats none of it.
            _ = match mark {
                Mark::Line(points, width) => backend.draw_path(
                    points.iter().map(at),
                    &colour.stroke_width(fine(*width) as u32),
                ),
                Mark::Area(points) => backend.fill_polygon(points.iter().map(at), colour),
                Mark::Dot(centre, radius) => {
                    backend.draw_circle(at(centre), fine(*radius) as u32, colour, true)
                }
                Mark::Label(text, position, align, size) => {
                    let side = match align {
                        Align::Left => HPos::Left,
                        Align::Centre => HPos::Center,
                        Align::Right => HPos::Right,
                    };
                    let font = (FONT, fine(size * font_factor)).into_font();
                    let style = font.color(colour).pos(Pos::new(side, VPos::Center));
                    backend.draw_text(text, &style, at(position))
                }
            };
        }
    }
}
