//! A cube of zeros and ones, cut down to the hull of the schedules.

use super::sheet::{Align, Position, Sheet};
use super::theme::{faded, mixed};
use crate::rounding::textbook::hull::{Face, Point, Solid, dot, is_near};

/// The view that a figure opens with, in degrees. From there no corner of the cube hides another.
const BEARING: f64 = 28.0;
const ELEVATION: f64 = 20.0;

/// A parallel projection of the unit cube onto the middle of a sheet.
struct Camera {
    right: Point,
    up: Point,
    /// Towards the viewer.
    out: Point,
    centre: Position,
    size: f64,
}

impl Camera {
    fn new(sheet: &Sheet, bearing: f64) -> Self {
        let ((sin, cos), (rise, run)) = (
            (BEARING - bearing).to_radians().sin_cos(),
            ELEVATION.to_radians().sin_cos(),
        );
        let room =
            (sheet.width - 90.0 * sheet.theme.zoom).min(sheet.height - 52.0 * sheet.theme.zoom);
        Self {
            right: [cos, sin, 0.0],
            up: [-sin * rise, cos * rise, run],
            out: [sin * run, -cos * run, rise],
            centre: (sheet.width / 2.0, sheet.height / 2.0),
            size: room.max(20.0) / 1.42,
        }
    }

    fn place(&self, point: Point) -> Position {
        let point = point.map(|own| (own - 0.5) * self.size);
        (
            self.centre.0 + dot(point, self.right),
            self.centre.1 - dot(point, self.up),
        )
    }

    fn outline(&self, face: &Face) -> Vec<Position> {
        let corners = face.corners.iter().chain(face.corners.first());
        corners.map(|&corner| self.place(corner)).collect()
    }

    /// This many pixels further from the middle than `at`.
    fn beyond(&self, at: Position, (across, down): (f64, f64)) -> Position {
        let (x, y) = (at.0 - self.centre.0, at.1 - self.centre.1);
        let length = x.hypot(y).max(1.0);
        (at.0 + across * x / length, at.1 + down * y / length)
    }
}

pub fn draw(sheet: &mut Sheet, solid: Solid, cuts: f64, bearing: f64) {
    let (theme, camera) = (sheet.theme.clone(), Camera::new(sheet, bearing));
    let (cube, left) = (solid.after(0.0), solid.after(cuts));
    for face in &cube.faces {
        sheet.line(camera.outline(face), theme.line, 1.0);
    }
    let facing = |face: &Face| dot(face.normal, camera.out) / dot(face.normal, face.normal).sqrt();
    let is_latest = |face: &Face| face.cut.is_some_and(|cut| cut + 1 == cuts.ceil() as usize);
    let (front, back): (Vec<&Face>, Vec<&Face>) =
        left.faces.iter().partition(|face| facing(face) > 0.0);
    for face in back {
        sheet.area(
            camera.outline(face),
            faded(theme.rule, if is_latest(face) { 0.3 } else { 0.0 }),
        );
        sheet.line(camera.outline(face), faded(theme.muted, 0.55), 1.0);
    }
    for face in front {
        let colour = if face.cut.is_some() {
            theme.rule
        } else {
            theme.muted
        };
        let shade = 0.1 + 0.2 * facing(face) + if is_latest(face) { 0.25 } else { 0.0 };
        sheet.area(camera.outline(face), faded(colour, shade));
        sheet.line(
            camera.outline(face),
            mixed(theme.ink, theme.paper, 0.75),
            1.3,
        );
    }
    for &corner in &left.corners {
        match solid.is_schedule(corner) {
            true => sheet.dot(camera.place(corner), 6.0, theme.series(0)),
            false => sheet.ring(camera.place(corner), 4.5, theme.bad),
        }
    }
    for &corner in &cube.corners {
        let digits = String::from_iter(corner.map(|own| if own > 0.5 { '1' } else { '0' }));
        let colour = match left.corners.iter().any(|&other| is_near(other, corner)) {
            true if solid.is_schedule(corner) => theme.series(0),
            true => theme.bad,
            false => theme.muted,
        };
        let at = camera.beyond(camera.place(corner), (26.0 * theme.zoom, 17.0 * theme.zoom));
        let text = match solid {
            Solid::Switch => format!("{}|{}", &digits[..2], &digits[2..]),
            Solid::Parity => digits,
        };
        sheet.label(text, at, Align::Centre, colour);
    }
}
