//! What the keys mean.

use super::action::Action;
use super::update::keyboard::Key;
use super::update::looks::Look;
use super::update::player::Play;
use super::update::presenting::Presenting;

/// A key as the browser names it.
#[derive(Clone, Debug, Default)]
pub struct Keystroke {
    /// What it writes, which Caps Lock, Shift and the layout all change.
    pub key: String,
    /// Where it lies on the keyboard.
    pub code: String,
    /// Whether Ctrl or ⌘ is held.
    pub is_command: bool,
    pub is_shifted: bool,
    pub is_alt: bool,
}

impl Keystroke {
    /// Undo or redo.
    pub fn shortcut(&self) -> Option<Action> {
        // A layout without Latin letters has its shortcuts where the American one has.
        let letter = match self.key.is_ascii() {
            true => self.key.as_str(),
            false => self.code.strip_prefix("Key")?,
        };
        match letter.to_ascii_lowercase().as_str() {
            // AltGr arrives as Ctrl and Alt, and writes letters.
            _ if !self.is_command || self.is_alt => None,
            "z" if !self.is_shifted => Some(Action::Undo),
            "z" | "y" => Some(Action::Redo),
            _ => None,
        }
    }

    /// Its meaning on a plot that can be drawn on.
    pub fn on_plot(&self) -> Option<Key> {
        Some(match self.plain()? {
            "ArrowLeft" => Key::Left,
            "ArrowRight" => Key::Right,
            "PageUp" => Key::PageBack,
            "PageDown" => Key::PageOn,
            "Home" => Key::First,
            "End" => Key::Last,
            "ArrowUp" => Key::Up,
            "ArrowDown" => Key::Down,
            "0" => Key::Zero,
            "1" => Key::One,
            "Enter" | " " => Key::Apply,
            _ => return None,
        })
    }

    /// Its meaning on the overview of the horizon.
    pub fn on_overview(&self) -> Option<Look> {
        let magnify = |factor: f64| Look::Magnify {
            factor,
            anchor: 0.5,
        };
        Some(match self.plain()? {
            "ArrowLeft" => Look::Pan(-0.1),
            "ArrowRight" => Look::Pan(0.1),
            "PageUp" => Look::Pan(-1.0),
            "PageDown" => Look::Pan(1.0),
            "Home" => Look::PanTo(0.0),
            "End" => Look::PanTo(1.0),
            "ArrowUp" | "+" | "=" => magnify(2.0),
            "ArrowDown" | "-" => magnify(0.5),
            "0" | "Escape" => Look::WholeHorizon,
            _ => return None,
        })
    }

    /// Its meaning on the search tree.
    pub fn on_tree(&self) -> Option<Look> {
        let magnify = |factor: f64| Look::MagnifyTree {
            factor,
            anchor: None,
        };
        Some(match self.plain()? {
            "ArrowLeft" => Look::Pan(-0.15),
            "ArrowRight" => Look::Pan(0.15),
            "ArrowUp" => Look::Scroll(-0.15),
            "ArrowDown" => Look::Scroll(0.15),
            "+" | "=" => magnify(2.0),
            "-" => magnify(0.5),
            "0" => Look::WholeHorizon,
            _ => return None,
        })
    }

    /// The notches by which it turns a number in the text, or a solid.
    pub fn on_dial(&self) -> Option<i32> {
        Some(match self.plain()? {
            "ArrowRight" | "ArrowUp" => 1,
            "ArrowLeft" | "ArrowDown" => -1,
            "Home" => -1000,
            "End" => 1000,
            _ => return None,
        })
    }

    /// Its meaning on a slide. A clicker sends the page keys, which turn the slide even from
    /// something that has a use for the arrows.
    pub fn on_slide(&self, is_on_field: bool, is_on_button: bool) -> Option<Action> {
        let turn = |by: i32| Action::Present(Presenting::Turn(by));
        Some(match self.plain()? {
            "PageDown" => turn(1),
            "PageUp" => turn(-1),
            _ if is_on_field => return None,
            "ArrowRight" => turn(1),
            "ArrowLeft" => turn(-1),
            " " if !is_on_button => turn(if self.is_shifted { -1 } else { 1 }),
            "Home" => Action::Present(Presenting::To(0)),
            "End" => Action::Present(Presenting::To(usize::MAX)),
            _ => return None,
        })
    }

    /// Its meaning for the player on a slide, where the other arrows are taken. The third button of a
    /// clicker sends a full stop or a B.
    pub fn on_slide_player(&self) -> Option<Play> {
        match self.plain()? {
            "ArrowDown" => Some(Play::Forward),
            "ArrowUp" => Some(Play::Back),
            "." | "b" | "B" => Some(Play::Toggle),
            _ => None,
        }
    }

    /// Its meaning on a page with a player. Home and End scroll the page unless that has the focus.
    pub fn on_player(&self, has_focus: bool) -> Option<Play> {
        match self.plain()? {
            "ArrowRight" => Some(Play::Forward),
            "ArrowLeft" => Some(Play::Back),
            "Home" if has_focus => Some(Play::To(0)),
            "End" if has_focus => Some(Play::To(usize::MAX)),
            _ => None,
        }
    }

    fn plain(&self) -> Option<&str> {
        (!self.is_command && !self.is_alt).then_some(&self.key)
    }
}
