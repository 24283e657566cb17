//! Going from slide to slide, and making a deck of one's own.

use crate::app::deck::{Deck, Slide};
use crate::app::editing::Origin;
use crate::app::effect::{Effect, Memory};
use crate::app::export::Format;
use crate::app::saved;
use crate::app::share::disclosed;
use crate::app::site::SLIDES;
use crate::app::state::{Dialog, State};
use crate::app::view::View;
use crate::problem::Error;

#[derive(Clone, Debug)]
pub enum Presenting {
    /// Moves by this many slides, and stops at either end.
    Turn(i32),
    To(usize),
    /// What the browser has kept, at the start or after another tab has changed it.
    Recall(Option<String>),
    /// The browser has not kept the deck.
    Unkept,
    OfferDeck,
    /// Adds the page as it stands, with this caption.
    Add(String),
    /// Adds all slides of the deck on show.
    Adopt,
    Caption(usize, String),
    /// Swaps this slide with the next.
    Lower(usize),
    Remove(usize),
    /// Puts back the deck as it was before the last change.
    Undo,
    /// Shows the user's own deck, from this slide.
    Show(usize),
    Save,
}

pub(super) fn apply(state: &mut State, action: Presenting) -> Result<Option<Effect>, Error> {
    let mut slides = state.desk.deck.slides().to_vec();
    match action {
        Presenting::Turn(by) => {
            let place = state.place_in_talk();
            let to = place.map(|(i, _)| i.saturating_add_signed(by as isize));
            return to.map_or(Ok(()), |to| turn(state, to)).map(|()| None);
        }
        Presenting::To(i) => return turn(state, i).map(|()| None),
        // This tab's own deck is newer than any that is stored.
        Presenting::Recall(_) if state.desk.is_unkept => return Ok(None),
        Presenting::Recall(text) => {
            match text
                .and_then(|text| Deck::in_file(text.as_bytes()))
                .unwrap_or(Ok(Deck::default()))
            {
                Ok(deck) if deck == state.desk.deck => {}
                Ok(deck) => (state.desk.deck, state.desk.before) = (deck, None),
                Err(error) => {
                    let how =
                        format!("cannot be opened, and a new slide would replace it. {error}");
                    state.desk.fault =
                        Some(Error::malformed("The deck that this browser has kept", how));
                }
            }
            return Ok(None);
        }
        Presenting::Unkept => {
            state.desk.is_unkept = true;
            return Ok(None);
        }
        Presenting::OfferDeck => {
            if state.dialog != Some(Dialog::Share) {
                state.share.additions.clear();
            }
            state.show(Some(Dialog::Deck));
            state.share.copied = None;
            return Ok(None);
        }
        Presenting::Show(i) if i < slides.len() => {
            return show(state, &state.desk.deck.clone(), i).map(|()| None);
        }
        Presenting::Save if !slides.is_empty() => {
            return Ok(Some(Effect::Download {
                name: "switchback-deck.json".into(),
                media_type: Format::Json.names().1,
                text: state.desk.deck.json().into(),
            }));
        }
        Presenting::Add(caption) => match slide_of(state, caption) {
            Ok(slide) => slides.push(slide),
            Err(error) => {
                state.desk.fault = Some(error);
                return Ok(None);
            }
        },
        Presenting::Adopt => slides.extend(state.view.deck.iter().flat_map(Deck::slides).cloned()),
        Presenting::Caption(i, caption) if i < slides.len() => slides[i].caption = caption,
        Presenting::Lower(i) if i < slides.len().saturating_sub(1) => slides.swap(i, i + 1),
        Presenting::Remove(i) if i < slides.len() => _ = slides.remove(i),
        Presenting::Undo => match &state.desk.before {
            Some(before) => slides = before.slides().to_vec(),
            None => return Ok(None),
        },
        _ => return Ok(None),
    }
    // The dialog covers the page's own messages, and so shows these itself.
    let (desk, changed) = (&mut state.desk, Deck::new(slides));
    desk.fault = changed.clone().err();
    Ok(changed.ok().map(|deck| {
        (desk.before, desk.is_unkept) = (Some(std::mem::replace(&mut desk.deck, deck)), false);
        Effect::Remember(Memory::Deck, desk.deck.json().into())
    }))
}

fn slide_of(state: &State, caption: String) -> Result<Slide, Error> {
    let (view, document) = disclosed(&state.view, state.document(), &state.share.additions);
    let page = view.slide().map_or(&view.page, |slide| &slide.page).clone();
    let has_figure = |own: &&_| state.site.page(own).is_some_and(|page| page.has_figure());
    if !has_figure(&page.as_str()) {
        return Err(Error::malformed("This page", "has no figure for a slide"));
    } else if saved::pack(&vec![(page.clone(), document.clone())]).is_none() {
        let how = "is too large for a slide. Use fewer grid cells";
        return Err(Error::malformed("This work", how));
    }
    Ok(Slide {
        caption: caption.trim().into(),
        page,
        view: view.write_for_slide(),
        document,
    })
}

fn turn(state: &mut State, to: usize) -> Result<(), Error> {
    let Some((at, count)) = state.place_in_talk() else {
        return Ok(());
    };
    match (to.min(count - 1), state.view.deck.clone()) {
        (to, _) if to == at => {}
        (to, Some(deck)) => show(state, &deck, to)?,
        (to, None) => state.go(&state.site.section(SLIDES)[to].name.clone()),
    }
    Ok(())
}

/// Opens slide `i` of `deck` as it was made.
pub(super) fn show(state: &mut State, deck: &Deck, i: usize) -> Result<(), Error> {
    let view = View::of_slide(deck, i)?;
    state.site.check(&view)?;
    state.show(None);
    state.go(&view.page);
    state.open(deck.slides()[i].document.clone(), Origin::default());
    state.view = view.in_the_manner_of(&state.view);
    (state.address.is_step_due, state.playing) = (true, None);
    Ok(())
}
